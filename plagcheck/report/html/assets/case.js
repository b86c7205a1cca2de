// One case: two submissions, their evidence, and the decision. It names no one else.

const caseTitle = ({ sides }) => [nameOf(sides[0].label), " and ", nameOf(sides[1].label)];
const caseFiles = (shown) => shown.sides.flatMap((side) => side.documents);
const caseAside = (shown, onchange = undefined) => new Aside(caseAddress(shown), onchange);
const passageNumber = (shown, passage) =>
  (shown.numbers ??= new Map(shown.passages.map((each, at) => [each, at + 1]))).get(passage);
const passageItem = (shown, passage) => `passage ${passageNumber(shown, passage)}`;
// Only the second side's check found such a passage, so it is no part of the first side's share.
const isBOnly = (shown, passage) => shown.bOnly?.includes(passageNumber(shown, passage) - 1);
const bOnlyText = ({ sides }) => ["Found in the check of ", nameOf(sides[1].label)];

// In a case, a passage has the same colour and number on both sides.
function passageLook(shown, aside) {
  return (passage) => {
    const label = passageNumber(shown, passage);
    const colour = aside.has(passageItem(shown, passage)) ? "off" : colourOf(label - 1);
    return { colour, label, title: `Passage ${label}: ${kindOf(passage)}` };
  };
}

function verdictTags(shown) {
  const { flagged, worthALook, isOwnWork, sides } = shown;
  return [
    flagged
      ? tag("Flagged", "flagged")
      : tag(worthALook ? "Worth a look" : "Not flagged", "remark"),
    sides[1].isSource && tag(isOwnWork ? "Own earlier work" : "Outside source", "remark"),
  ];
}

// Each share with its owner. A source has none.
function sharesOfCase({ sides }, scores) {
  const share = (side, at) =>
    !side.isSource && [element("b", {}, percent(scores[at])), " of ", nameOf(side.label)];
  return joined(sides.map(share), " \u00b7 ");
}

function caseHeading(shown) {
  const { similarity, reason, flagged } = shown;
  const facts = [
    shown.passages && counted(shown.passages.length, "passage"),
    similarity !== undefined && `similarity ${similarity.toFixed(2)}`,
  ];
  const why = reason || (!flagged && "too little is shared");
  return element(
    "header",
    { class: `case-heading${flagged ? " flagged" : ""}` },
    element("h1", { tabindex: "-1" }, caseTitle(shown)),
    element("p", { class: "case-shares" }, sharesOfCase(shown, shown.scores)),
    element(
      "p",
      { class: "reason" },
      verdictTags(shown),
      why && `Reason: ${why}. `,
      element("span", { class: "hint" }, joined(facts, " \u00b7 ")),
    ),
  );
}

// A document's other notes may name a third student.
function caseNotes(shown) {
  const ofFile = (doc) =>
    doc.notes
      .filter((note) => note.isAboutItself)
      .map((note) => element("li", {}, nameOf(doc.label), `: ${note.message}`));
  const matched = new Set(shown.passages?.flatMap((p) => [documentOn(p, 0), documentOn(p, 1)]));
  const files = caseFiles(shown).filter((doc) => matched.has(doc) || isDisguised(doc));
  const items = [
    ...(shown.notes ?? []).map((message) => element("li", {}, capitalised(message))),
    ...files.flatMap(ofFile),
  ];
  const tone = files.some(isDisguised) ? "disguised" : "remark";
  return items.length > 0 && alertBox(tone, "Notes", wholeList("Notes", items));
}

function sharesLeft(shown, aside) {
  const isOff = (passage) => aside.has(passageItem(shown, passage));
  return shown.sides.map(({ documents: files }, side) => {
    const scored = shown.passages.filter((passage) => side || !isBOnly(shown, passage));
    const own = groupBy(scored, (passage) => documentOn(passage, side));
    const marksIn = (doc) =>
      (own.get(doc) ?? []).flatMap((each) => (side ? spansOn(each, 1) : marksOn(each, 0)));
    const isCode = [...own.keys()].some((doc) => doc?.isCode);
    const weighed = files.filter((doc) => Boolean(doc.isCode) === isCode);
    return aside.shareLeft(shown.scores[side], weighed, marksIn, isOff);
  });
}

function caseAsideSummary(shown, aside) {
  if (!aside.items.size) return null;
  const describe = (_, place) => [`Passage ${place}: `, openingWords(shown.passages[place - 1])];
  return aside.summary(sharesOfCase(shown, sharesLeft(shown, aside)), describe);
}

// The name of the file or the question on one side of a passage.
function fileOn(passage, side) {
  const doc = documentOn(passage, side);
  return doc ? (doc.question ?? doc.file) : strings[passage.match.label];
}

function passageBesideCounterpart(shown, passage, aside) {
  const place = passageNumber(shown, passage);
  const credit = !passage.doc.isCode && creditText(passage);
  const heading = ({ label, documents: files }, side) => [
    element("b", {}, nameOf(label)),
    files.length !== 1 && fileOn(passage, side) !== label && [", ", nameOf(fileOn(passage, side))],
    `, ${placeOf(side ? passage.match : passage)}`,
  ];
  return element(
    "section",
    { class: "side-by-side", tabindex: "-1" },
    element(
      "h3",
      {},
      element("span", { class: `badge ${colourOf(place - 1)}` }, String(place)),
      ` ${passageFacts(passage)}. `,
      element("span", { class: "folder" }, isBOnly(shown, passage) ? bOnlyText(shown) : credit),
      aside.has(passageItem(shown, passage)) && [" ", tag("Set aside", "remark")],
    ),
    sentenceTable(passage, shown.sides.map(heading)),
  );
}

// The files of two projects, or the answers of two students, that share something.
function matchedFiles(shown, onpick = null) {
  if (shown.sides.every(({ documents: files }) => files.length < 2)) return null;
  const names = (passage) => [0, 1].map((side) => fileOn(passage, side));
  const pairs = [...groupBy(shown.passages, (passage) => names(passage).join("\0")).values()];
  const row = (own) => {
    const [ours, theirs] = names(own[0]).map(nameOf);
    const size = counted(sum(own.map(({ words }) => words)), unitOf(own[0].doc));
    const cells = [
      onpick ? button(ours, () => onpick(own[0]), { class: "link" }) : ours,
      theirs,
      `${size} in ${counted(own.length, "passage")}`,
    ];
    return element(
      "tr",
      {},
      cells.map((cell) => element("td", {}, cell)),
    );
  };
  const heads = [...shown.sides.map(({ label }) => nameOf(label)), "Shared"];
  const title = counted(
    pairs.length,
    shown.passages[0].doc.question ? "matched answer" : "matched file",
  );
  const table = element(
    "table",
    { "aria-label": title },
    element(
      "thead",
      {},
      element(
        "tr",
        {},
        heads.map((head) => element("th", { scope: "col" }, head)),
      ),
    ),
    element("tbody", {}, pairs.map(row)),
  );
  const content = () => element("div", { class: "whole-list" }, table);
  return foldable(title, content, { class: "card matched-files", open: true });
}

const NO_EVIDENCE =
  "To keep this report small, a large group has the passages of each member's strongest cases " +
  "only. For these two, run plagcheck align on their files.";

class CaseView {
  constructor(shown, neighbours) {
    this.case = shown;
    this.neighbours = neighbours;
    this.title = `${shown.sides[0].label} and ${shown.sides[1].label}`;
    this.form = new DecisionForm(shown);
    this.withTexts = element("input", { type: "checkbox" });
    const printing = [
      element("label", { class: "switch" }, this.withTexts, "Print both texts too"),
      printButton("Print this case"),
    ];
    const top = [navigation("case", neighbours, printing), caseHeading(shown), this.form.node];
    this.node = element("article", { class: "case" }, top, caseNotes(shown));
    if (!shown.passages?.length) {
      fill(this.node, {}, [hint(shown.passages ? "They share no passage." : NO_EVIDENCE)]);
      return;
    }
    this.aside = caseAside(shown, () => this.refresh());
    this.drawnAside = "";
    this.asideList = element("div");
    const onpick = (passage, side) => this.select(passage, side);
    this.panes = new Panes(shown, passageLook(shown, this.aside), onpick);
    this.pairs = element("div", { class: "card sentence-pairs", hidden: "" });
    fill(this.node, {}, [
      matchedFiles(shown, (passage) => this.select(passage)),
      this.asideList,
      this.toolbar(),
      this.panes.node,
      this.pairs,
      element(
        "div",
        { class: "case-foot" },
        legend(shown.passages, caseFiles(shown)),
        this.aside.reasonSwitches(caseFiles(shown)),
      ),
    ]);
    this.refresh();
  }

  toolbar() {
    this.counter = element("span", { class: "passage-facts", "aria-live": "polite" });
    this.count = element("span");
    this.shareLeft = element("b", { class: "share-left" });
    this.modes = [
      "Whole texts",
      this.case.passages[0].doc.isCode ? "Passages" : "Sentence pairs",
    ].map((label, mode) =>
      button(label, () => this.showPairs(mode === 1), { "aria-pressed": String(!mode) }),
    );
    return element(
      "div",
      { class: "toolbar" },
      stepButtons("passage", (by) => this.step(by)),
      this.counter,
      this.count,
      this.shareLeft,
      element("span", { class: "choices" }, this.modes),
    );
  }

  // It opens on its strongest passage, with the heading still in sight.
  opened() {
    if (this.panes) this.mark(this.case.passages[this.case.strongest]);
  }

  refresh() {
    this.form.refresh();
    const { aside } = this;
    aside?.load();
    if (!aside || this.drawnAside === [...aside.items].join()) return;
    this.drawnAside = [...aside.items].join();
    // The list above the texts changes its height, which must not move them.
    const top = this.counter.getBoundingClientRect().top;
    const hadFocus = this.panes.node.contains(document.activeElement);
    aside.updateBoxes(this.node);
    refill(this.asideList, caseAsideSummary(this.case, aside));
    const left = sharesLeft(this.case, aside).filter((_, side) => !this.case.sides[side].isSource);
    refill(
      this.shareLeft,
      aside.items.size > 0 && `${left.map(percent).join(" and ")} would remain`,
    );
    announce(aside.items.size ? this.shareLeft.textContent : "Nothing is set aside");
    this.panes.redraw(aside);
    if (!this.pairs.hidden) this.drawPairs();
    if (hadFocus) this.panes.focus(0);
    if (this.node.isConnected) scrollBy(0, this.counter.getBoundingClientRect().top - top);
  }

  drawPairs() {
    const shown = (passage) => passageBesideCounterpart(this.case, passage, this.aside);
    refill(this.pairs, this.case.passages.map(shown));
  }

  showPairs(isShown) {
    this.modes.forEach((mode, at) => mode.setAttribute("aria-pressed", at === Number(isShown)));
    [this.pairs.hidden, this.panes.node.hidden] = [!isShown, isShown];
    if (isShown) this.drawPairs();
    this.select(this.panes.selected);
  }

  step(by) {
    if (!this.panes) return;
    const all = this.case.passages;
    this.select(all.at((all.indexOf(this.panes.selected) + by) % all.length));
  }

  mark(passage, picked = null) {
    const [place, all] = [passageNumber(this.case, passage), this.case.passages];
    this.panes.select(passage, picked);
    refill(
      this.counter,
      element("b", { class: "counter" }, `Passage ${number(place)} of ${number(all.length)}`),
      ` ${passageFacts(passage)}`,
      isCredited(passage) && `. ${creditText(passage)}`,
    );
    const item = passageItem(this.case, passage);
    refill(this.count, this.aside.switch(item, "Count this passage", { id: "count" }));
  }

  select(passage, picked = null) {
    const isOnControl = Boolean(document.activeElement.closest(".toolbar button"));
    this.mark(passage, picked);
    if (this.pairs.hidden) {
      if (picked === null) this.panes.node.scrollIntoView({ block: "nearest" });
      if (!isOnControl || picked !== null) this.panes.focus(picked ?? 0);
      return;
    }
    const section = this.pairs.children[passageNumber(this.case, passage) - 1];
    section.scrollIntoView({ block: "start" });
    if (!isOnControl) section.focus({ preventScroll: true });
  }

  close() {
    return false;
  }

  printed() {
    this.form.flush();
    return printedCase(this.case, this.withTexts.checked);
  }
}
