// The evidence on paper, where nothing can be clicked: every passage stands beside its source.

const MAX_SOURCES_PRINTED = 20,
  MAX_SMALL_PRINTED = 40;

function printedFinding(doc, passage, count) {
  const facts = `${passageFacts(passage)}; ${passageCredit(passage)}`.toLowerCase();
  const aside = isAside(doc, passage) ? " (set aside)" : "";
  return sideBySide(doc, passage, `Finding ${count}${aside}: ${facts}`);
}

// A long document's findings come longest first, and the small ones get a line each.
function printedFindings(doc, passages) {
  const { large, small } = isLong(doc) ? rankFindings(passages) : { large: passages, small: [] };
  const line = (passage) => element("li", {}, findingLine(doc, passage));
  const rest = small.length - MAX_SMALL_PRINTED;
  return [
    large.length > 0 && element("h2", {}, "Findings beside their sources"),
    large.map((passage, at) => printedFinding(doc, passage, at + 1)),
    small.length > 0 && [
      element("h2", {}, smallTitle(small)),
      element("ul", { class: "small-findings" }, small.slice(0, MAX_SMALL_PRINTED).map(line)),
      rest > 0 && element("p", { class: "hint" }, `And ${number(rest)} more.`),
    ],
  ];
}

function printedSources(doc, only) {
  if (!doc.sources.length) return null;
  const listed = only === null ? [...doc.sources.keys()].slice(0, MAX_SOURCES_PRINTED) : [only];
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

function printedDocument(doc, source, withText) {
  const article = element("article", {}, documentHeading(doc), notesOf(doc));
  if (isUnread(doc)) return article;
  const pieces = shownPieces(doc, source);
  return fill(article, {}, [
    scoreControls([doc]),
    strip(doc, runsOf(pieces)),
    printedSources(doc, source),
    legend(doc),
    withText && new MarkedText(doc, source).node,
    printedFindings(doc, findingsAmong(pieces)),
  ]);
}

// An open document prints alone, and a short one with its text. The overview prints the evidence
// of each flagged or disguised document, or of all that a search has picked out.
function printedView(view) {
  if (view instanceof DocumentView) {
    return [printedDocument(view.doc, view.source, !isLong(view.doc)), omissionsBeside()];
  }
  view.table.grow(Infinity);
  const flagged = view.pairTable?.sorted.findLastIndex((pair) => pair.flagged) ?? -1;
  view.pairTable?.grow(
    Math.max(0, Math.min(flagged + 1, documents.length) - view.pairTable.body.childElementCount),
  );
  const isPicked = (doc) => run.author || view.search.value.trim() || standingOf(doc).changed;
  const hasEvidence = (doc) =>
    !isUnread(doc) &&
    (isFlagged(doc) || isDisguised(doc) || (isPicked(doc) && doc.passages.length > 0));
  return view.table.sorted
    .filter(hasEvidence)
    .map((doc) => fill(printedDocument(doc, null, false), { class: "listed-document" }, []));
}
