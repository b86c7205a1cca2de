// What the scores leave out: files that were not checked, and the wording that is common.

const { skipped, columns: skippedColumns, unreadSources, common } = findings;

// A long list scrolls on screen, and prints whole.
function wholeList(label, ...items) {
  return element("ul", { class: "whole-list", tabindex: "0", "aria-label": label }, items);
}

function failureAlert(failures, title) {
  const item = ({ name, author, error }) =>
    element(
      "li",
      {},
      author && [element("b", {}, nameOf(author)), ", "],
      nameOf(name),
      ": ",
      element("bdi", {}, error),
    );
  return failures.length > 0 && alertBox("unread", title, wholeList(title, failures.map(item)));
}

function unreadAlert() {
  const unread = documents.filter(isUnread);
  const verb = unread.length > 1 ? "were" : "was";
  const title = `${counted(unread.length, "file")} could not be read, and ${verb} not checked`;
  return failureAlert(unread, title);
}

function unreadSourcesAlert() {
  const count = counted(unreadSources.length, "source");
  return failureAlert(unreadSources, `${count} could not be read, so a copy may have been missed`);
}

function listSection(name, title, explanation, items) {
  return element(
    "section",
    { class: `card listing ${name}` },
    element("h2", {}, title),
    hint(explanation),
    wholeList(title, items),
  );
}

function skippedFiles() {
  if (!skipped.length) return null;
  // One block of text, since a folder of code can hold a hundred thousand such files.
  const line = ({ name, author }) => (author ? `${author}, ${name}` : name);
  return listSection(
    "skipped",
    `${counted(skipped.length, "file")} skipped, and not checked`,
    "These hold no prose that plagcheck reads, as with pictures and code.",
    element("li", { dir: "auto" }, skipped.map(line).join("\n")),
  );
}

function columnsLeftOut() {
  if (!skippedColumns.length) return null;
  const items = skippedColumns.map((heading) => element("li", { dir: "auto" }, heading));
  const title = `${counted(skippedColumns.length, "column")} not compared`;
  return listSection("skipped", title, "These hold no free text by the students.", items);
}

function commonWording() {
  if (!common.length) return null;
  const item = ({ text, documents: count }) =>
    element(
      "li",
      {},
      element("span", { class: "hint" }, counted(count, "document")),
      element("span", { class: "prose", dir: directionOf(text), lang: "" }, text),
    );
  const why = "So many documents have this wording that it counts against no one.";
  return listSection("common", "Common wording", why, common.map(item));
}

// What the run understood of its input, and what it warns of.
function runNotes() {
  const items = run.warnings.map((message) => element("li", {}, capitalised(message)));
  return [
    run.opening.map((line) => element("p", { class: "opening" }, line)),
    items.length > 0 && alertBox("warnings", "Warnings", wholeList("Warnings", items)),
  ];
}

// A clean result says no more than the run looked for.
function limitsNote(docs) {
  const concerns = run.limits && docs.some((doc) => !isUnread(doc) && !doc.flagged);
  return concerns && element("p", { class: "hint limits" }, run.limits);
}
