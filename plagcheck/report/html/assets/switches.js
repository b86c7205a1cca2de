// The switches that set text aside, the list of what is aside, and the totals of credit.

const OPTIONAL = {
  quotes: "Quotations",
  bibliography: "References",
  cited: "Cited quotations",
};
const CREDITS = [
  "Neither quoted nor cited",
  "Cited, not quoted",
  "Quoted, not cited",
  "Quoted and cited",
];
const creditOf = (passage) => (passage.quoted ? 2 : 0) + (passage.cited ? 1 : 0);

// Ticked means counted. The view is drawn again after a change, and `key` finds the switch in it.
function countSwitch(key, set, item, doc, attributes = {}) {
  const onchange = (event) => {
    setAside(set, item, !event.target.checked, doc);
    redraw(key);
  };
  const state = { checked: !set.has(item), "data-switch": key, onchange };
  return element("input", { type: "checkbox", class: "screen-only", ...state, ...attributes });
}

function sourceSwitch(doc, source) {
  return countSwitch(`source-${source}`, doc.aside.sources, source, doc, {
    "aria-label": `Count ${sourceTitle(doc, source)}`,
    title: "Count this source",
  });
}

function findingSwitch(doc, passage, key) {
  const input = countSwitch(key, doc.aside.findings, passage.finding, doc);
  return element("label", { class: "switch" }, input, "Count this finding");
}

function reasonSwitches() {
  const choice = ([reason, label]) => {
    // The run looked for no match in such text, so there is nothing to bring back.
    const isGone = run.exclude.includes(reason);
    const fixed = isGone ? { checked: false, disabled: true } : {};
    return element(
      "label",
      { class: "switch" },
      countSwitch(reason, reasonsAside, reason, null, fixed),
      label,
      isGone && element("span", { class: "hint" }, "(left out of this run)"),
    );
  };
  return element(
    "div",
    { class: "switches screen-only", role: "group", "aria-label": "What counts in the score" },
    element("b", {}, "Count"),
    Object.entries(OPTIONAL).map(choice),
  );
}

function asideIn(doc, withName) {
  const item = (set, each, ...content) => {
    const restore = () => {
      setAside(set, each, false, doc);
      redraw(null);
    };
    const undo = button("Count again", restore, { class: "screen-only" });
    return element("li", {}, withName && [nameOf(doc.label), ": "], content, " ", undo);
  };
  const { sources, findings: places } = doc.aside;
  return [
    ...[...sources].map((source) =>
      item(sources, source, "The source ", nameOf(sourceTitle(doc, source))),
    ),
    ...findingsAmong(passagesAside(doc).map(wholePiece)).map((passage) =>
      item(
        places,
        passage.finding,
        `The finding of ${counted(passage.words, unitOf(passage))} at ${placeOf(passage)}: `,
        openingWords(doc, passage),
      ),
    ),
  ];
}

function asideList(docs, withNames) {
  const reasons = [...reasonsAside].map((reason) => {
    const weight = (doc) => {
      const spans = optionalSpans(doc, reason).map(([start, end]) => ({ start, end }));
      return coveredWeight(doc, spans);
    };
    const words = Math.ceil(sum(docs.map(weight)) / run.word);
    return element("li", {}, `${OPTIONAL[reason]}: ${counted(words, "word")}`);
  });
  const items = [...reasons, ...docs.flatMap((doc) => asideIn(doc, withNames))];
  const title = "Set aside by the reader, and not in the score";
  return (
    items.length > 0 && alertBox("remark aside", title, saveButton(), element("ul", {}, items))
  );
}

// Where passages overlap, a word is counted once, under the one that starts first.
function creditTotals(docs) {
  const totals = CREDITS.map(() => ({ passages: new Set(), weight: 0 }));
  for (const doc of docs) {
    let reached = 0;
    const pieces = [...standingOf(doc).pieces].sort((a, b) => a.start - b.start || b.end - a.end);
    for (const { start, end, passage } of pieces) {
      if (end <= reached) continue;
      const total = totals[creditOf(passage)];
      total.passages.add(`${doc.id} ${passage.finding}`);
      total.weight += weightOf(doc, { start: Math.max(start, reached), end });
      reached = end;
    }
  }
  const entry = ({ passages, weight }, credit) =>
    element(
      "li",
      { class: passages.size ? null : "none" },
      element("span", {}, CREDITS[credit]),
      " ",
      element("b", {}, counted(Math.ceil(weight / run.word), "word")),
      ` in ${counted(passages.size, "finding")}`,
    );
  return element("ul", { class: "credit", "aria-label": "Was it credited?" }, totals.map(entry));
}

// The totals, the switches and what they have set aside, for one document or for all.
function scoreControls(docs, withNames = false) {
  if (!docs.some((doc) => doc.passages.length)) return null;
  const prose = docs.filter((doc) => !doc.isCode); // Code is neither quoted nor cited.
  const card =
    prose.some((doc) => doc.passages.length) &&
    element("section", { class: "card controls" }, creditTotals(prose), reasonSwitches());
  return [card, asideList(docs, withNames)];
}
