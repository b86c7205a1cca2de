// The evidence on paper, where nothing can be clicked: every passage stands beside its source.

const MOST_RIVALS_PRINTED = 5,
  MOST_SOURCES_PRINTED = 20;

function printedPassage(doc, passage, count) {
  const rivals = rivalsOf(doc, passage).filter(
    (other) => other !== passage && other.source !== null,
  );
  const rest = rivals.length - MOST_RIVALS_PRINTED;
  const also = rivals.slice(0, MOST_RIVALS_PRINTED).map((other) => [" ", sourceLabel(doc, other)]);
  const side = (heading, content) => element("div", {}, element("h3", {}, heading), content);
  const facts = `${passageFacts(passage)}; ${passageCredit(passage)}`.toLowerCase();
  const aside = doc.aside.passages.has(passage) ? " (set aside)" : "";
  const sentences = sentenceTable(doc, passage);
  return element(
    "section",
    { class: "printed-passage" },
    side(`Passage ${count}${aside}: ${facts}`, !sentences && suspectExcerpt(doc, passage)),
    side(
      passage.source === null ? "Source unknown" : sourceLabel(doc, passage),
      !sentences && sourceExcerpt(passage, false),
    ),
    sentences,
    also.length > 0 &&
      element("p", { class: "hint" }, "Also in", also, rest > 0 && ` and ${number(rest)} more`),
  );
}

function printedSources(doc, only) {
  if (!doc.sources.length) return null;
  const listed = only === null ? [...doc.sources.keys()].slice(0, MOST_SOURCES_PRINTED) : [only];
  const rest = doc.sources.length - listed.length;
  return element(
    "section",
    { class: "sources" },
    element("h2", {}, "Sources"),
    element(
      "ol",
      {},
      listed.map((source) => element("li", {}, element("span", {}, sourceEntry(doc, source)))),
    ),
    rest > 0 &&
      element(
        "p",
        { class: "hint" },
        `${counted(rest, "other source")} ${only === null ? "with smaller shares" : "left unmarked"}.`,
      ),
  );
}

function printedDocument(doc, source = null) {
  const article = element("article", {}, documentHeading(doc), notesOf(doc));
  if (isUnread(doc)) return article;
  const marked = new MarkedText(doc, source);
  return fill(article, {}, [
    scoreControls([doc]),
    strip(doc, marked.runs),
    printedSources(doc, source),
    legend(doc),
    marked.node,
    marked.leading.length > 0 && element("h2", {}, "Passages beside their sources"),
    marked.leading.map((passage, at) => printedPassage(doc, passage, at + 1)),
  ]);
}

// An open document prints alone. The overview prints every document that it lists.
function printedView(view) {
  if (view instanceof DocumentView) {
    return [printedDocument(view.doc, view.source), omissionsBeside()];
  }
  view.table.grow(Infinity);
  const flagged = view.pairTable?.sorted.findLastIndex((pair) => pair.flagged) ?? -1;
  view.pairTable?.grow(
    Math.max(0, Math.min(flagged + 1, documents.length) - view.pairTable.body.childElementCount),
  );
  const hasEvidence = (doc) =>
    isUnread(doc) ? false : doc.passages.length > 0 || doc.notes.length > 0;
  return view.table.sorted
    .filter(hasEvidence)
    .map((doc) => fill(printedDocument(doc), { class: "own-page" }, []));
}
