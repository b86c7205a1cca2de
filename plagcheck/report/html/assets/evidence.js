// The parts of a document's evidence that the screen and the printed page share.

const NO_SOURCE =
  "The index holds a filter only. It shows that this wording was probably seen, but not where.";

const MAX_OTHERS_NAMED = 5;

function placeOf({ page, line, file }) {
  return page ? `page ${page}` : `line ${number(line)}${file ? ` of ${file}` : ""}`;
}

function passageFacts(passage) {
  return [
    capitalised(kindOf(passage)),
    !isWordForWord(passage) && `${percent(passage.similarity)} similar`,
    counted(passage.words, unitOf(passage)),
    placeOf(passage),
  ]
    .filter(Boolean)
    .join(", ");
}

const passageCredit = (passage) => CREDITS[creditOf(passage)];

function sourceNameOf(doc, source) {
  const name = fill(nameOf(sourceTitle(doc, source)), { title: sourceName(doc, source) }, []);
  return doc.sources[source].outside ? element("span", {}, name, " ", sourceTag()) : name;
}

const sourceTag = (pair = null) =>
  tag(pair?.isOwnWork ? "Own earlier work" : "Outside source", "remark");

function sourceLabel(doc, passage) {
  const match = matches[passage.match];
  const place = match?.line && element("span", { class: "folder" }, `, ${placeOf(match)}`);
  return [badge(passage.source), " ", sourceNameOf(doc, passage.source), place];
}

function excerpt(text, spans, passage, before = "", after = "") {
  const flags = new Uint8Array(text.length);
  for (const span of spans) flags.fill(DIFFERS, ...span);
  const context = (words) => element("span", { class: "context" }, words);
  const whole = before + text + after;
  const shown = joinedLines(displayed(whole));
  const [start, end] = [before.length, before.length + text.length];
  const marked = flaggedText(shown.slice(start, end), flags, 0, text.length);
  // The first line is cut short, so its length says nothing.
  const lines = whole.slice(whole.indexOf("\n") + 1);
  const wrapped = paragraphsOf(lines).some((each) =>
    isHardWrapped(lines.slice(each.start, each.end)),
  );
  return element(
    "blockquote",
    { class: wrapped ? "prose wrapped" : "prose", dir: directionOf(text), lang: "" },
    before.trim() && context(`\u2026${shown.slice(0, start).trimStart()}`),
    element("mark", { class: `${passage.kind} ${colourOf(passage.source)}` }, marked),
    after.trim() && context(`${shown.slice(end).trimEnd()}\u2026`),
  );
}

const cutShort = (text, limit) =>
  text.length > limit
    ? `${text.slice(0, limit).replace(/\s\S{0,20}$/, "")} \u2026 (cut short)`
    : text;

function suspectExcerpt(doc, passage, limit) {
  if (doc.isCode) return suspectCode(doc, passage);
  const text = cutShort(strings[doc.text].slice(passage.start, passage.end), limit);
  return excerpt(text, matches[passage.match]?.added ?? [], passage);
}

function sourceExcerpt(passage, withContext, limit = Infinity) {
  const match = matches[passage.match];
  if (!match) return element("p", { class: "hint" }, NO_SOURCE);
  if (passage.isCode) return sourceCode(passage);
  // The context may have been cut in the middle of a word.
  const before = strings[match.before].replace(/^\S{1,20}\s(?=[^]{80})/, "");
  const after = strings[match.after].replace(/(?<=[^]{80})\s\S{1,20}$/, "");
  const context = withContext ? [before, after] : [];
  return excerpt(cutShort(strings[match.text], limit), match.dropped, passage, ...context);
}

// A paraphrase or a translation shares few words with its source, so the evidence is its sentences.
function sentenceTable(doc, passage) {
  const sentences = matches[passage.match]?.sentences;
  if (!sentences) return null;
  const cell = (text) =>
    element("td", { class: "prose wrapped", dir: directionOf(text), lang: "" }, displayed(text));
  const row = ({ start, end, text, similarity }) =>
    element(
      "tr",
      {},
      cell(strings[doc.text].slice(passage.start + start, passage.start + end)),
      cell(strings[text]),
      element("td", { class: "hint count" }, percent(similarity)),
    );
  const heads = ["This document", "Source", "Similar"].map((label) =>
    element("th", { scope: "col" }, label),
  );
  return element(
    "table",
    { class: "sentences", "aria-label": "Sentences that say the same" },
    element("thead", {}, element("tr", {}, heads)),
    element("tbody", {}, sentences.map(row)),
  );
}

// The passages of the same finding from the sources that count, this one among them.
function alternativesOf(doc, passage) {
  const counts = (other) => other === passage || !doc.aside.sources.has(other.source);
  return doc.passages
    .filter((other) => other.finding === passage.finding && counts(other))
    .sort((a, b) => a.rank - b.rank);
}

function otherPassages(doc, passage) {
  return alternativesOf(doc, passage).filter((other) => other !== passage && other.source !== null);
}

// A passage beside its source. In a long document, a very long passage is cut short.
function sideBySide(doc, passage, heading) {
  const others = otherPassages(doc, passage);
  const rest = others.length - MAX_OTHERS_NAMED;
  const also = others.slice(0, MAX_OTHERS_NAMED).map((other) => [" ", sourceLabel(doc, other)]);
  const side = (title, content) => element("div", {}, element("h3", {}, title), content);
  const sentences = sentenceTable(doc, passage);
  const limit = isLong(doc) ? MAX_EXCERPT_CHARACTERS : Infinity;
  return element(
    "section",
    { class: "side-by-side" },
    side(heading, !sentences && suspectExcerpt(doc, passage, limit)),
    side(
      passage.source === null ? "Source unknown" : sourceLabel(doc, passage),
      !sentences && sourceExcerpt(passage, false, limit),
    ),
    sentences,
    also.length > 0 &&
      element("p", { class: "hint" }, "Also in", also, rest > 0 && ` and ${number(rest)} more`),
  );
}

// A clean result says no more than the run looked for.
function limitsNote(docs) {
  const concerns = run.limits && docs.some((doc) => !isUnread(doc) && !isFlagged(doc));
  return concerns && element("p", { class: "hint limits" }, run.limits);
}

function documentHeading(doc) {
  const title = element("h1", { tabindex: "-1" }, titleOf(doc));
  const path = doc.label !== doc.name && element("p", { class: "hint path" }, nameOf(doc.name));
  if (isUnread(doc)) {
    return element("header", { class: "heading" }, element("div", {}, title, path, tagsOf(doc)));
  }
  const now = standingOf(doc);
  const facts = [
    bothShares(now),
    now.changed && `${percent(doc.score)} with nothing set aside`,
    counted(doc.words, unitOf(doc)),
    now.excludedWords > 0 && `${number(now.excludedWords)} excluded`,
    doc.passages.length > 0 && counted(countFindings(doc), "finding"),
    doc.sources.length > 0 && counted(doc.sources.length, "source"),
  ].filter(Boolean);
  const listed = facts.map((fact, at) => [at > 0 && " \u00b7 ", fact]);
  return element(
    "header",
    { class: "heading" },
    element(
      "p",
      { class: isFlagged(doc) ? "total flagged" : "total" },
      element("b", {}, percent(now.score)),
      " overlap",
    ),
    element(
      "div",
      {},
      title,
      path,
      element("p", { class: "facts" }, tagsOf(doc), listed),
      reasonNote(reasonOf(doc)),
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
    !hasOverview && [limitsNote([doc]), unreadSourcesAlert()],
  ];
}

function legend(doc) {
  const has = (kind) => doc.passages.some((passage) => passage.kind === kind);
  const sample = (kind) => {
    const names = new Set(doc.passages.filter((passage) => passage.kind === kind).map(kindOf));
    const label = capitalised([...names].sort().join(" or "));
    return label && element("span", { class: `sample ${kind}` }, label);
  };
  return element(
    "p",
    { class: "legend" },
    Object.keys(KIND_ORDER).map(sample),
    has("reworded") &&
      element("b", {}, doc.isCode ? "Bold: renamed" : "Bold: differs from the source"),
    standingOf(doc).excluded.length > 0 && element("span", { class: "excluded" }, "Not counted"),
    doc.aside.findings.size > 0 && element("span", { class: "sample off" }, "Set aside"),
    doc.notes.some((note) => note.disguise && note.places.length) &&
      element("span", { class: "disguise" }, "Disguise"),
  );
}

function sourceEntry(doc, source) {
  const shares = standingOf(doc).sources[source];
  const share = doc.aside.sources.has(source) ? "Set aside" : percent(shares.score);
  return [
    badge(source),
    element("span", {}, sourceNameOf(doc, source), bothShares(shares)),
    element("b", {}, share),
  ];
}

// With no overview, the document's page has to name what the run left out.
function omissionsBeside() {
  return !hasOverview && [commonWording(), skippedFiles()];
}
