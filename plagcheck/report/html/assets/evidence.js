// The parts of a document's evidence that the screen and the printed page share.

const NO_SOURCE =
  "The index holds a filter only. It shows that this wording was probably seen, but not where.";

function placeOf({ page, line }) {
  return page ? `page ${page}` : `line ${number(line)}`;
}

function passageFacts(passage) {
  return `${capitalised(passage.kind)}, ${counted(passage.words, "word")}, ${placeOf(passage)}`;
}

function sourceLabel(doc, passage) {
  const match = matches[passage.match];
  const place = match?.line && element("span", { class: "folder" }, `, ${placeOf(match)}`);
  return [badge(passage.source), " ", nameOf(sourceName(doc, passage.source)), place];
}

function excerpt(text, spans, passage, before = "", after = "") {
  const flags = new Uint8Array(text.length);
  for (const [start, end] of spans) flags.fill(DIFFERS, start, end);
  const context = (words) => element("span", { class: "context" }, displayed(words));
  const marked = flaggedText(displayed(text), flags, 0, text.length);
  const whole = before + text + after;
  // The first line is cut short, so its length says nothing.
  const lines = whole.slice(whole.indexOf("\n") + 1);
  const wrapped = paragraphsOf(lines).some(({ start, end }) =>
    isHardWrapped(lines.slice(start, end)),
  );
  return element(
    "blockquote",
    { class: wrapped ? "prose wrapped" : "prose", dir: directionOf(text), lang: "" },
    before.trim() && context(`\u2026${before.trimStart()}`),
    element("mark", { class: `${passage.kind} ${colourOf(passage.source)}` }, marked),
    after.trim() && context(`${after.trimEnd()}\u2026`),
  );
}

function suspectExcerpt(doc, passage) {
  const text = strings[doc.text].slice(passage.start, passage.end);
  return excerpt(text, matches[passage.match]?.added ?? [], passage);
}

function sourceExcerpt(passage, withContext) {
  const match = matches[passage.match];
  if (!match) return element("p", { class: "hint" }, NO_SOURCE);
  // The context may have been cut in the middle of a word.
  const before = strings[match.before].replace(/^\S{1,20}\s(?=[^]{80})/, "");
  const after = strings[match.after].replace(/(?<=[^]{80})\s\S{1,20}$/, "");
  const context = withContext ? [before, after] : [];
  return excerpt(strings[match.text], match.dropped, passage, ...context);
}

// Every passage that covers some of the same text, this one among them.
function rivalsOf(doc, passage) {
  return doc.passages.filter((other) => overlap(other, passage)).sort(strongestFirst);
}

function documentHeading(doc) {
  const title = element("h1", { tabindex: "-1" }, titleOf(doc));
  if (isUnread(doc))
    return element("header", { class: "heading" }, element("div", {}, title, tagsOf(doc)));
  const facts = [
    counted(doc.words, "word"),
    doc.excludedWords > 0 && `${number(doc.excludedWords)} excluded`,
    doc.sources.length > 0 && counted(doc.sources.length, "source"),
  ];
  return element(
    "header",
    { class: "heading" },
    element(
      "p",
      { class: doc.flagged ? "total flagged" : "total" },
      element("b", {}, doc.share),
      " overlap",
    ),
    element(
      "div",
      {},
      title,
      element("p", { class: "facts" }, tagsOf(doc), facts.filter(Boolean).join(" \u00b7 ")),
    ),
  );
}

function alertBox(tone, title, ...content) {
  return element("section", { class: `alert ${tone}` }, element("h2", {}, title), content);
}

function notesOf(doc) {
  if (isUnread(doc)) {
    const reason = element("p", {}, element("bdi", {}, doc.error));
    return [alertBox("unread", "This file could not be read, so it was not checked", reason)];
  }
  const box = (disguise, tone, title) => {
    const notes = doc.notes.filter((note) => note.disguise === disguise);
    const items = notes.map((note) => element("li", {}, capitalised(note.message)));
    return items.length > 0 && alertBox(tone, title, element("ul", {}, items));
  };
  return [
    box(true, "disguised", "This text may have been disguised"),
    box(false, "remark", "Notes"),
  ];
}

function legend(doc) {
  const has = (kind) => doc.passages.some((passage) => passage.kind === kind);
  const sample = (kind) =>
    has(kind) && element("span", { class: `sample ${kind}` }, capitalised(kind));
  return element(
    "p",
    { class: "legend" },
    Object.keys(KIND_ORDER).map(sample),
    has("reworded") && element("b", {}, "Bold: differs from the source"),
    doc.excluded.length > 0 && element("span", { class: "excluded" }, "Not counted"),
    doc.notes.some((note) => note.disguise && note.places.length) &&
      element("span", { class: "disguise" }, "Disguise"),
  );
}

function sourceEntry(doc, source) {
  return [
    badge(source),
    nameOf(sourceName(doc, source)),
    element("b", {}, doc.sources[source].share),
  ];
}
