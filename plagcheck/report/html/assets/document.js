// One document on screen: its text, and beside it the source of the selected passage.

class DocumentView {
  // With `source`, only that source's passages show. `order` is the overview's list.
  constructor(doc, source, order) {
    this.doc = doc;
    this.source = source;
    const at = order.indexOf(doc);
    this.neighbours = at < 0 ? [] : [order[at - 1], order[at + 1]];
    this.node = element("article", {}, this.navigation(), documentHeading(doc), notesOf(doc));
    if (isUnread(doc)) {
      fill(this.node, {}, [omissionsBeside()]);
      return;
    }
    this.marked = new MarkedText(doc, source);
    this.position = -1;
    this.cursor = element("span", { class: "cursor" });
    this.counter = element("span", { class: "counter", "aria-live": "polite" });
    this.panel = element("section", {
      class: "card comparison",
      "aria-label": "Source of the passage",
    });
    const pick = (event) => {
      const passage = this.marked.passageAt.get(event.target.closest("mark"));
      if (!passage) return;
      event.preventDefault();
      this.select(passage, { scroll: false });
    };
    fill(
      this.marked.node,
      {
        // A drag that selects text is someone copying it, and redrawing would undo that.
        onclick: (event) => getSelection().isCollapsed && pick(event),
        onkeydown: (event) => ["Enter", " "].includes(event.key) && pick(event),
      },
      [],
    );
    const page = element("div", { class: "card page" }, legend(doc), this.marked.node);
    const beside = element("aside", {}, this.panel, this.sources());
    const columns = element("div", { class: "columns" }, page, beside);
    const list = findingList(doc, this.marked.leading, (passage) => this.select(passage));
    fill(this.node, {}, [list, scoreControls([doc]), this.toolbar(), columns, omissionsBeside()]);
    this.close();
    this.linkToDisguise();
  }

  linkToDisguise() {
    const first = () => this.marked.node.querySelector(".disguise");
    if (!first()) return;
    const show = () => first().scrollIntoView({ block: "center" });
    this.node.querySelector(".alert.disguised h2").after(button("Show in the text", show));
  }

  navigation() {
    const link = (doc, label) => doc && element("a", { href: address(doc) }, label);
    const [previous, next] = this.neighbours;
    return element(
      "nav",
      {},
      hasOverview && element("a", { href: "#overview" }, "\u2190 All documents"),
      element("span", { class: "spacer" }),
      link(previous, "Previous document"),
      link(next, "Next document"),
      printButton("Print"),
    );
  }

  toolbar() {
    const any = this.marked.leading.length > 0;
    return element(
      "div",
      { class: "toolbar" },
      element("b", { title: "The score" }, percent(standingOf(this.doc).score)),
      fill(
        strip(this.doc, this.marked.runs, (passage) => this.select(passage)),
        {},
        [this.cursor],
      ),
      this.counter,
      any &&
        button("\u2191", () => this.step(-1), {
          "aria-label": "Previous finding",
          title: "Previous finding (p)",
        }),
      any &&
        button("\u2193", () => this.step(1), {
          "aria-label": "Next finding",
          title: "Next finding (n)",
        }),
    );
  }

  sources() {
    const { doc, source: only } = this;
    if (!doc.sources.length) return null;
    const entry = (_, source) => {
      const href = address(doc, source === only ? null : source);
      const link = element(
        "a",
        { href, "aria-current": source === only && "true" },
        sourceEntry(doc, source),
      );
      return element("li", {}, sourceSwitch(doc, source), link);
    };
    const hint =
      only === null
        ? "Choose a source to see its passages alone. Untick it to set it aside."
        : ["Only one source is marked. ", element("a", { href: address(doc) }, "Show all")];
    return element(
      "section",
      { class: "card sources" },
      element("h2", {}, "Sources"),
      doc.sources.length > 1 && element("p", { class: "hint" }, hint),
      element("ol", {}, doc.sources.map(entry)),
    );
  }

  step(by) {
    const count = this.marked?.leading.length;
    if (!count) return;
    const from = this.position < 0 && by < 0 ? 0 : this.position;
    this.select(this.marked.leading[(from + by + count) % count]);
  }

  select(passage, { scroll = true, focus = true } = {}) {
    const { marked } = this;
    marked.select(passage);
    this.position = (marked.numbers.get(passage.finding) ?? this.position + 1) - 1;
    this.counter.textContent =
      this.position < 0
        ? counted(marked.leading.length, "finding")
        : `Finding ${number(this.position + 1)} of ${number(marked.leading.length)}`;
    this.node.classList.add("comparing");
    Object.assign(this.cursor.style, spanStyle(this.doc, passage));
    const source = element(
      "div",
      { class: "source-text", tabindex: "0" },
      sentenceTable(this.doc, passage) ?? sourceExcerpt(passage, true),
    );
    refill(this.panel, this.panelHeading(passage), this.alternatives(passage), source);
    const found = source.querySelector("mark");
    if (found && source.scrollHeight > source.clientHeight) source.scrollTop = found.offsetTop - 40;
    const mark = marked.firstMark(passage);
    if (focus) mark?.focus({ preventScroll: true });
    if (mark && (scroll || focus)) this.reveal(mark, scroll);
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
    const { doc } = this;
    const known = passage.source !== null;
    const isMember = known && pairs && !doc.sources[passage.source].outside;
    const other = isMember && linkBetween(sourceName(doc, passage.source), doc.name);
    return element(
      "header",
      {},
      element("h2", {}, known ? sourceLabel(doc, passage) : "Source unknown"),
      button("\u00d7", () => this.close(), {
        "aria-label": "Close the source",
        title: "Close (Esc)",
      }),
      element(
        "p",
        { class: "hint" },
        `${passageFacts(passage)} of this document. `,
        !doc.isCode && `${passageCredit(passage)}. `,
        other && element("a", { href: other }, "See it from the other side"),
      ),
      element("p", {}, findingSwitch(doc, passage, "passage")),
    );
  }

  alternatives(passage) {
    const places = alternativesOf(this.doc, passage);
    if (places.length < 2 || passage.source === null) return null;
    const option = (each) =>
      element(
        "option",
        { selected: each === passage },
        `${each.source + 1}. ${sourceTitle(this.doc, each.source)} (${each.kind}, ${counted(each.words, unitOf(each))})`,
      );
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
    const { selected, leading } = this.marked;
    this.marked.select(null);
    this.node.classList.remove("comparing");
    this.counter.textContent = counted(leading.length, "finding");
    const hint = leading.length
      ? "Select a marked passage to see its source here."
      : this.doc.passages.length
        ? "Every finding is set aside."
        : "No shared text was found.";
    refill(this.panel, element("p", { class: "hint" }, hint));
    const left = selected && leading[this.position];
    if (left) this.marked.firstMark(left)?.focus({ preventScroll: true });
    return Boolean(selected);
  }
}
