// Findings, and the list of them on which a long document opens.
//
// A finding is one place in a document, however many sources have it. The run numbers them, so
// every view counts alike. Each is shown by its longest passage that still counts.

const MAX_LISTED = 30;
const MAX_EXCERPT_CHARACTERS = 3000;

// A long document opens on its findings, and prints without its text.
const isLong = (doc) => doc.words > run.maxShortWords;

// One passage for each finding that the pieces belong to, in the order of the text.
function findingsAmong(pieces) {
  const best = new Map();
  for (const { passage } of pieces) {
    if (!(best.get(passage.finding)?.rank <= passage.rank)) best.set(passage.finding, passage);
  }
  return [...best.values()].sort((a, b) => a.finding - b.finding);
}

const countFindings = (doc) => findingsAmong(standingOf(doc).pieces).length;

// The findings from the longest down, split into those to show and the small ones to fold away.
function rankFindings(passages, limit = Infinity) {
  const ranked = [...passages].sort((a, b) => b.words - a.words);
  const count = Math.min(limit, ranked.filter(({ words }) => words >= run.minListedWords).length);
  return { large: ranked.slice(0, count), small: ranked.slice(count) };
}

function smallTitle(small) {
  const size =
    small.length > 1 ? `${number(small[0].words)} words or fewer` : `${small[0].words} words`;
  return `${counted(small.length, "smaller finding")}, of ${size}`;
}

function openingWords(doc, passage) {
  const text = strings[doc.text].slice(passage.start, Math.min(passage.end, passage.start + 200));
  return element("q", { dir: "auto" }, text.replace(/(?<=^[^]{60}\S{0,20})\s[^]*/u, "\u2026"));
}

function findingLine(doc, passage) {
  const others = otherPassages(doc, passage).length;
  return [
    element("b", {}, passageFacts(passage)),
    element(
      "span",
      {},
      passage.source === null ? "Source unknown" : sourceLabel(doc, passage),
      others > 0 && element("span", { class: "folder" }, ` +${number(others)}\u00a0more`),
      creditOf(passage) > 0 && [" ", tag(passageCredit(passage), "remark")],
      isAside(doc, passage) && [" ", tag("Set aside", "remark")],
    ),
    openingWords(doc, passage),
  ];
}

// Its content is made when it is first opened, since a book can have thousands of findings.
// `opened` holds the keys of the open ones, so that they stay open when the view is drawn again.
function foldable(opened, key, summary, content) {
  const node = element("details", { open: opened.has(key) }, element("summary", {}, summary));
  const update = () => {
    opened[node.open ? "add" : "delete"](key);
    if (node.open && node.childElementCount === 1) fill(node, {}, [content()]);
  };
  update();
  return fill(node, { ontoggle: update }, []);
}

function findingList(doc, passages, showInText) {
  if (!isLong(doc) || !passages.length) return null;
  const { large, small } = rankFindings(passages, MAX_LISTED);
  doc.opened ??= new Set([large[0]?.finding]);
  const entry = (passage) =>
    foldable(doc.opened, passage.finding, findingLine(doc, passage), () => [
      sideBySide(doc, passage, "This document"),
      element(
        "p",
        { class: "actions" },
        button("Show in the text", () => showInText(passage)),
        findingSwitch(doc, passage, `finding-${passage.finding}`),
      ),
    ]);
  return element(
    "section",
    { class: "card finding-list" },
    element("h2", {}, `${counted(passages.length, "finding")}, longest first`),
    large.map(entry),
    small.length > 0 &&
      fill(
        foldable(doc.opened, "small", smallTitle(small), () => small.map(entry)),
        { class: "small" },
        [],
      ),
  );
}
