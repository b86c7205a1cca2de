// One document against all its sources: its text, and beside it the source of the selected passage.

const MAX_PANEL_CHARACTERS = 30000;

class DocumentView {
  // With `source`, only that source's passages show. `neighbours` are two addresses.
  constructor(doc, source, neighbours) {
    this.doc = doc;
    this.source = source;
    this.neighbours = neighbours;
    this.title = doc.label;
    const top = navigation("document", neighbours, printButton("Print"));
    this.node = element("article", {}, top, documentHeading(doc), notesOf(doc));
    if (isUnread(doc)) {
      fill(this.node, {}, [omissionsBeside()]);
      return;
    }
    const onpick = (passage) => this.select(passage, { scroll: false });
    const shown = doc.passages.filter((passage) => source === null || passage.source === source);
    this.aside = new Aside(address(doc), () => this.refresh());
    this.look = sourceLook(this.aside);
    this.leading = findingsAmong(shown);
    const options = { doc, marks: ownMarks(shown), excluded: unscoredIn(doc), look: this.look };
    this.marked = new MarkedText(doc.text, { ...options, onpick });
    this.marked.node.classList.add("text");
    this.position = -1;
    this.cursor = element("span", { class: "cursor" });
    this.counter = element("span", { class: "counter", "aria-live": "polite" });
    this.shareLeft = element("b", { class: "share-left" });
    this.asideList = element("div");
    this.strip = element("div", { class: "spacer" });
    const label = "Source of the passage";
    this.panel = element("section", { class: "card comparison", "aria-label": label });
    const steps = this.leading.length > 0 && stepButtons("finding", (by) => this.step(by));
    const score = element("b", { title: "The score" }, percent(doc.score));
    const page = element("div", { class: "card page" }, legend(shown, [doc]), this.marked.node);
    fill(this.node, {}, [
      findingList(doc, this.leading, this.aside, (passage) => this.select(passage)),
      chapterTable(doc, (offset) => this.scrollTo(offset)),
      ownWorkList(doc, (offset) => this.scrollTo(offset)),
      creditCard(doc, this.aside),
      this.asideList,
      element("div", { class: "toolbar" }, score, this.shareLeft, this.strip, this.counter, steps),
      element("div", { class: "columns" }, page, element("aside", {}, this.panel, this.sources())),
      omissionsBeside(),
    ]);
    this.refresh(this.aside.items.size > 0);
    this.close();
    this.linkToDisguise();
  }

  opened() {
    if (this.source !== null) this.step(1);
  }

  // Draws what depends on the text that is set aside.
  refresh(hasChanged = true) {
    const { doc, aside, marked } = this;
    if (!aside) return;
    aside.load();
    aside.updateBoxes(this.node);
    marked.options.setAside = aside.excludedIn(doc);
    if (hasChanged) marked.draw();
    refill(this.asideList, documentAside(doc, aside));
    const left = aside.items.size > 0 && `${percent(documentShareLeft(doc, aside))} would remain`;
    refill(this.shareLeft, left);
    if (left) announce(left);
    const blocks = strip(doc, ownMarks(this.leading), this.look, (each) => this.select(each));
    refill(this.strip, fill(blocks, {}, [this.cursor]));
  }

  scrollTo(offset) {
    // Twice, since a long text is laid out only once it is in sight.
    const move = () => scrollBy(0, this.marked.topOf(offset) - innerHeight / 5);
    move();
    requestAnimationFrame(() => requestAnimationFrame(move));
  }

  linkToDisguise() {
    const first = () => this.marked.node.querySelector(".disguise");
    if (!first()) return;
    const show = () => first().scrollIntoView({ block: "center" });
    this.node.querySelector(".alert.disguised h2").after(button("Show in the text", show));
  }

  sources() {
    const { doc, source: only } = this;
    if (!doc.sources.length) return null;
    const entry = (_, source) => {
      const href = address(doc, source === only ? null : source);
      const attributes = { href, "aria-current": source === only && "true" };
      const label = `Count ${sourceTitle(doc, source)}`;
      return element(
        "li",
        {},
        this.aside.box(`source ${source}`, { "aria-label": label, title: "Count this source" }),
        element("a", attributes, sourceEntry(doc, source)),
      );
    };
    const advice =
      only === null
        ? [
            "Choose a source to see its passages alone.",
            !isReadOnly && " Untick it to set it aside.",
          ]
        : ["Only one source is marked. ", element("a", { href: address(doc) }, "Show all")];
    return element(
      "section",
      { class: "card sources" },
      element("h2", {}, "Sources"),
      doc.sources.length > 1 && hint(advice),
      element("ol", {}, doc.sources.map(entry)),
      doc.moreSources > 0 && hint(`And ${counted(doc.moreSources, "weaker source")}.`),
    );
  }

  step(by) {
    const count = this.leading?.length;
    if (!count) return;
    const from = this.position < 0 && by < 0 ? 0 : this.position;
    this.select(this.leading[(from + by + count) % count]);
  }

  select(passage, { scroll = true, focus = true } = {}) {
    const { marked, leading } = this;
    marked.select(passage, differingOn(passage, 0));
    this.position = leading.findIndex(({ finding }) => finding === passage.finding);
    this.counter.textContent = `Finding ${number(this.position + 1)} of ${number(leading.length)}`;
    this.node.classList.add("comparing");
    Object.assign(this.cursor.style, spanStyle(this.doc, passage));
    const around = () => sourceInContext(passage, colourOf(passage.source));
    const isPaired = rowsOf(passage).length > 1 || KIND_ORDER[passage.kind] > KIND_ORDER.reworded;
    const source = element(
      "div",
      { class: "source-text", tabindex: "0" },
      isPaired && passage.match
        ? [
            sentenceTable(passage, ["This document", "Source"], MAX_PANEL_CHARACTERS),
            !isReadOnly && foldable("The source in its own order", around),
          ]
        : around(),
    );
    refill(this.panel, this.panelHeading(passage), this.alternatives(passage), source);
    const found = source.querySelector("mark");
    if (found && source.scrollHeight > source.clientHeight) source.scrollTop = found.offsetTop - 40;
    const mark = marked.firstMark(passage);
    if (focus) mark?.focus({ preventScroll: true });
    if (mark && (scroll || focus)) this.reveal(mark, scroll);
    // A quotation that is set aside has no mark.
    else if (scroll) this.scrollTo(passage.start);
  }

  // A clicked passage stays where it is, unless the panel of a narrow window now covers it.
  reveal(mark, jumped) {
    const { top, bottom } = mark.getBoundingClientRect();
    const covers = getComputedStyle(this.panel).position === "fixed";
    const floor = covers ? this.panel.offsetTop : innerHeight;
    const ceiling = () => this.counter.parentNode.getBoundingClientRect().bottom;
    const hidden = jumped ? top < ceiling() || bottom > floor : covers && top > floor - 80;
    if (hidden) mark.scrollIntoView({ block: "start" });
    // Past the end of the text the panel stops following, and its heading would be cut off.
    const cut = ceiling() - this.panel.getBoundingClientRect().top;
    if (!covers && cut > 1) scrollBy(0, -cut);
  }

  panelHeading(passage) {
    const own = cases[this.doc.sources[passage.source]?.case];
    const closing = { "aria-label": "Close the source", title: "Close (Esc)" };
    return element(
      "header",
      {},
      element("h2", {}, sourceLabel(passage)),
      button("\u00d7", () => this.close(), closing),
      hint(
        `${passageFacts(passage)}, ${placeOf(passage)} of this document. `,
        !this.doc.isCode && `${creditText(passage)}. `,
        own && element("a", { href: caseAddress(own) }, "Open the case"),
        own && [" ", decisionTags(own)],
      ),
      element(
        "p",
        {},
        this.aside.switch(`finding ${passage.finding}`, "Count this finding", { id: "count" }),
      ),
    );
  }

  alternatives(passage) {
    const places = alternativesOf(passage).filter((each) => this.marked.marksOf(each).length);
    if (places.length < 2 || passage.source === null) return null;
    const option = (each) => {
      const facts = `${each.kind}, ${counted(each.words, unitOf(this.doc))}`;
      const label = `${each.source + 1}. ${sourceTitle(this.doc, each.source)} (${facts})`;
      return element("option", { selected: each === passage }, label);
    };
    const onchange = (event) => {
      this.select(places[event.target.selectedIndex], { scroll: false, focus: false });
      this.panel.querySelector("select").focus();
    };
    const choice = element("select", { onchange }, places.map(option));
    return element(
      "label",
      { class: "rivals" },
      `Found in ${number(places.length)} places`,
      choice,
    );
  }

  // Returns whether a passage was open.
  close() {
    if (!this.marked) return false;
    const { selected } = this.marked;
    this.marked.select(null);
    this.node.classList.remove("comparing");
    this.counter.textContent = counted(this.leading.length, "finding");
    const advice = this.leading.length
      ? "Select a marked passage to see its source here."
      : "No shared text was found.";
    refill(this.panel, hint(advice));
    if (selected)
      this.marked.firstMark(this.leading[this.position])?.focus({ preventScroll: true });
    return Boolean(selected);
  }

  printed() {
    return [printedDocument(this.doc, this.source, !isLong(this.doc)), omissionsBeside()];
  }
}
