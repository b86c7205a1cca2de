// The evidence on paper, where nothing can be clicked: every passage stands beside its counterpart.

const MAX_SOURCES_PRINTED = 20,
  MAX_SMALL_PRINTED = 40;

// The small findings of a long document get a line each.
function printedFindings(shown, aside) {
  const { large, small } = rankFindings(shown);
  const whole = (passage, at) => {
    const title = `Finding ${at + 1}${isOffIn(aside)(passage) ? " (set aside)" : ""}`;
    const facts = `${passageFacts(passage)}, ${placeOf(passage)}. ${creditText(passage)}`;
    return [element("h3", {}, `${title}: ${facts}`), findingBesideSource(passage)];
  };
  const line = (passage) => element("li", {}, findingLine(passage));
  const rest = small.length - MAX_SMALL_PRINTED;
  return [
    large.length > 0 && element("h2", {}, "Findings beside their sources"),
    large.map(whole),
    small.length > 0 && [
      element("h2", {}, smallTitle(small)),
      element("ul", { class: "small-findings" }, small.slice(0, MAX_SMALL_PRINTED).map(line)),
      rest > 0 && hint(`And ${number(rest)} more.`),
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

function printedText(id, options) {
  const { node } = new MarkedText(id, options);
  node.classList.add("text");
  return node;
}

function printedDocument(doc, source, withText) {
  const article = element("article", {}, documentHeading(doc), notesOf(doc));
  if (isUnread(doc)) return article;
  const aside = new Aside(address(doc));
  const shown = doc.passages.filter((passage) => source === null || passage.source === source);
  const [marks, look, leading] = [ownMarks(shown), sourceLook(aside), findingsAmong(shown)];
  const options = { doc, marks, look, excluded: unscoredIn(doc), setAside: aside.excludedIn(doc) };
  return fill(article, {}, [
    creditCard(doc, aside),
    documentAside(doc, aside),
    strip(doc, ownMarks(leading), look),
    printedSources(doc, source),
    chapterTable(doc),
    legend(shown, [doc]),
    withText && printedText(doc.text, options),
    printedFindings(leading, aside),
    ownWorkList(doc),
  ]);
}

// What a panel needs to know about a case, besides its passages.
function caseRecord(shown) {
  const { decision, note, time } = { ...decisions.get(shown), ...unsaved.get(shown) };
  const decided = decision
    ? capitalised(decision) + (time ? ` on ${longDate(time)}` : "")
    : "None yet";
  const file = (doc) =>
    element(
      "p",
      {},
      nameOf([...new Set([doc.file, doc.question ?? doc.file])].join(", ")),
      element("span", { class: "digest" }, `SHA-256 of the ${doc.digestOf}: ${doc.digest}`),
    );
  const files = ({ label, isSource, documents: own }) => [
    nameOf(label),
    isSource ? "A source. The report holds excerpts of it." : own.map(file),
  ];
  const rows = [
    ["Assignment", run.title && nameOf(run.title)],
    ["Decision", element("b", {}, decided)],
    ["Note", note && element("p", { class: "case-note", dir: "auto" }, note)],
    ["Report made on", longDate(`${pristine.dataset.date}T12:00`)],
    ["Printed on", longDate(Date.now())],
    ["Checked with", `plagcheck ${run.version}`],
    ["Settings", run.settings],
    ["Case", shown.id],
    ...shown.sides.map(files),
  ];
  const row = ([label, value]) => value && [element("dt", {}, label), element("dd", {}, value)];
  return element("dl", { class: "record" }, rows.map(row));
}

function printedCase(shown, withTexts) {
  const article = element("article", {}, caseHeading(shown), caseRecord(shown), caseNotes(shown));
  if (!shown.passages?.length) return fill(article, {}, [!shown.passages && hint(NO_EVIDENCE)]);
  const aside = caseAside(shown);
  const whole = ({ label, isSource }, side) =>
    !isSource &&
    element(
      "section",
      { class: "whole-text" },
      element("h2", {}, "The text of ", nameOf(label)),
      legend(shown.passages, shown.sides[side].documents),
      sheetsOf(shown, side).map((parts) => [
        parts.heading && element("h3", {}, parts.heading),
        printedText(parts.id, sheetOptions(parts, side, passageLook(shown, aside))),
      ]),
    );
  return fill(article, {}, [
    caseAsideSummary(shown, aside),
    matchedFiles(shown),
    element("h2", {}, "Each passage beside its counterpart"),
    hint("Words that only one side has are bold. Shared text does not show who wrote it first."),
    shown.passages.map((passage) => passageBesideCounterpart(shown, passage, aside)),
    withTexts && shown.sides.map(whole),
  ]);
}
