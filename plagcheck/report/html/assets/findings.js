// A document's heading and findings, which the screen and the printed page share.
//
// A finding is one place in a document, however many sources have it. The run numbers them, so
// every view counts alike. Each is shown by its longest passage.

const MAX_LISTED = 30;
const MAX_OTHERS_NAMED = 5;
const MAX_EXCERPT_CHARACTERS = 3000;

// A long document opens on its findings, and prints without its text.
const isLong = (doc) => doc.words > run.maxShortWords;

// One passage for each finding that these belong to, in the order of the text.
function findingsAmong(some) {
  const best = new Map();
  for (const passage of some) {
    if (!(best.get(passage.finding)?.rank <= passage.rank)) best.set(passage.finding, passage);
  }
  return [...best.values()].sort((a, b) => a.finding - b.finding);
}

const findingsOf = (doc) => (doc.findings ??= findingsAmong(doc.passages));
const ownMarks = (some) => some.flatMap((passage) => marksOn(passage, 0));

// The passages of the same finding, this one among them.
function alternativesOf({ doc, finding }) {
  return doc.passages.filter((other) => other.finding === finding).sort((a, b) => a.rank - b.rank);
}

// The findings in the run's order for reading, or else the longest first. The minor ones of a long
// document, and any beyond the limit, are split off to be folded away.
function rankFindings(some, limit = Infinity) {
  const ranked = [...some].sort((a, b) => (a.order ?? 0) - (b.order ?? 0) || b.words - a.words);
  const large = new Set(ranked.filter(({ isMinor }) => !isMinor).slice(0, limit));
  return { large: [...large], small: ranked.filter((passage) => !large.has(passage)) };
}

function smallTitle(small) {
  const most = small.reduce((longest, { words }) => Math.max(longest, words), 0);
  const size = `${counted(most, "word")}${small.length > 1 ? " or fewer" : ""}`;
  return `${counted(small.length, "smaller finding")}, of ${size}`;
}

const isOffIn = (aside) => (passage) =>
  aside.has(`finding ${passage.finding}`) || aside.has(`source ${passage.source}`);

// In a document, a passage has the colour and the number of its source.
function sourceLook(aside = null) {
  return (passage) => {
    const { doc, source } = passage;
    return {
      colour: aside && isOffIn(aside)(passage) ? "off" : colourOf(source),
      label: source !== null && source + 1,
      title:
        capitalised(kindOf(passage)) + (source === null ? "" : `: ${sourceTitle(doc, source)}`),
    };
  };
}

function sourceNameOf(doc, source) {
  const { name, outside } = doc.sources[source];
  const shown = fill(nameOf(sourceTitle(doc, source)), { title: strings[name] }, []);
  return outside ? element("span", {}, shown, " ", tag("Outside source", "remark")) : shown;
}

function sourceLabel({ doc, source, match }) {
  if (source === null)
    return match ? [nameOf(strings[match.label]), `, ${placeOf(match)}`] : "Source unknown";
  const place = match?.line && element("span", { class: "folder" }, `, ${placeOf(match)}`);
  return [badge(source), " ", sourceNameOf(doc, source), place];
}

function sourceEntry(doc, source) {
  const shares = doc.sources[source];
  return [
    badge(source),
    element("span", {}, sourceNameOf(doc, source), bothShares(shares)),
    element("b", {}, percent(shares.score)),
  ];
}

function findingLine(passage) {
  const others = alternativesOf(passage).length - 1;
  return [
    element("b", {}, `${passageFacts(passage)}, ${placeOf(passage)}`),
    element(
      "span",
      {},
      sourceLabel(passage),
      others > 0 && element("span", { class: "folder" }, ` +${number(others)}\u00a0more`),
      isCredited(passage) && [" ", element("span", { class: "folder" }, creditText(passage))],
      passage.causedFlag && [" ", tag("Caused the flag", "flagged")],
    ),
    openingWords(passage),
  ];
}

// A finding beside its source. In a long document, a very long one is cut short.
function findingBesideSource(passage) {
  const others = alternativesOf(passage).filter((each) => each !== passage && each.source !== null);
  const rest = others.length - MAX_OTHERS_NAMED;
  const also = others.slice(0, MAX_OTHERS_NAMED).map((other) => [" ", sourceLabel(other)]);
  const limit = isLong(passage.doc) ? MAX_EXCERPT_CHARACTERS : Infinity;
  return element(
    "div",
    { class: "side-by-side" },
    sentenceTable(passage, ["This document", sourceLabel(passage)], limit),
    also.length > 0 && hint("Also in", also, rest > 0 && ` and ${number(rest)} more`),
  );
}

// The list on which a long document opens.
function findingList(doc, shown, aside, showInText) {
  if (!isLong(doc) || !shown.length) return null;
  const { large, small } = rankFindings(shown, MAX_LISTED);
  const order = large[0]?.causedFlag ? "those that caused the flag first" : "longest first";
  const content = (passage) => [
    findingBesideSource(passage),
    element(
      "p",
      { class: "actions" },
      button("Show in the text", () => showInText(passage)),
      aside.switch(`finding ${passage.finding}`, "Count this finding"),
    ),
  ];
  const entry = (passage) =>
    foldable(findingLine(passage), () => content(passage), { open: passage === large[0] });
  return element(
    "section",
    { class: "card finding-list" },
    element("h2", {}, `${counted(shown.length, "finding")}, ${order}`),
    large.map(entry),
    small.length > 0 && foldable(smallTitle(small), () => small.map(entry), { class: "small" }),
  );
}

function documentHeading(doc) {
  const title = element("h1", { tabindex: "-1" }, titleOf(doc));
  const path = doc.label !== doc.name && element("p", { class: "hint path" }, nameOf(doc.name));
  if (isUnread(doc)) {
    return element("header", { class: "heading" }, element("div", {}, title, path, tagsOf(doc)));
  }
  const facts = [
    bothShares(doc),
    counted(doc.words, unitOf(doc)),
    doc.excludedWords > 0 && `${number(doc.excludedWords)} excluded`,
    doc.passages.length > 0 && counted(findingsOf(doc).length, "finding"),
    doc.sources.length > 0 && counted(doc.sources.length, "source"),
    doc.own?.total,
  ];
  return element(
    "header",
    { class: "heading" },
    element(
      "p",
      { class: doc.flagged ? "total flagged" : "total" },
      element("b", {}, percent(doc.score)),
      " overlap",
    ),
    element(
      "div",
      {},
      title,
      path,
      element("p", { class: "facts" }, tagsOf(doc), joined(facts, " \u00b7 ")),
      doc.reason && element("p", { class: "reason" }, `Reason: ${doc.reason}.`),
    ),
  );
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
    !hasOverview && [limitsNote([doc]), runNotes(), unreadSourcesAlert()],
  ];
}

// With no overview, the document's page has to name what the run left out.
const omissionsBeside = () => !hasOverview && [commonWording(), skippedFiles()];

// Where passages overlap, a word is counted once, under the one that starts first.
function creditTotals(doc) {
  const totals = CREDITS.map(() => ({ places: new Set(), weight: 0 }));
  let reached = 0;
  for (const passage of [...doc.passages].sort((a, b) => a.start - b.start || b.end - a.end)) {
    if (passage.end <= reached) continue;
    const total = totals[creditOf(passage)];
    total.places.add(passage.finding);
    total.weight += weightOf(doc, { start: Math.max(passage.start, reached), end: passage.end });
    reached = passage.end;
  }
  const entry = ({ places, weight }, credit) =>
    element(
      "li",
      { class: places.size ? null : "none" },
      element("span", {}, CREDITS[credit]),
      " ",
      element("b", {}, counted(Math.ceil(weight / run.word), "word")),
      ` in ${counted(places.size, "finding")}`,
    );
  return element("ul", { class: "credit", "aria-label": "Was it credited?" }, totals.map(entry));
}

// Code is neither quoted nor cited.
function creditCard(doc, aside) {
  if (doc.isCode || !doc.passages.length) return null;
  const switches = aside.reasonSwitches([doc]);
  return element("section", { class: "card controls" }, creditTotals(doc), switches);
}

const documentShareLeft = (doc, aside) =>
  aside.shareLeft(doc.score, [doc], () => ownMarks(doc.passages), isOffIn(aside));

function documentAside(doc, aside) {
  const describe = (kind, place) => {
    if (kind === "source") return ["The source ", nameOf(sourceTitle(doc, place))];
    const passage = findingsOf(doc).find(({ finding }) => finding === Number(place));
    const size = counted(passage.words, unitOf(doc));
    return [`The finding of ${size} at ${placeOf(passage)}: `, openingWords(passage)];
  };
  return aside.items.size > 0 && aside.summary(percent(documentShareLeft(doc, aside)), describe);
}
