// The two submissions of a case, each whole in a pane of its own. Within a passage, one pane
// follows the other.

const MAX_OPEN_WORDS = 3000; // A longer file without a passage is folded.
const READING_LINE = 0.3; // How far down a pane the text is that the two keep level.
const MAX_DRIFT_PIXELS = 30; // Less is left alone, or the following pane would jump at each line.

// One file of a submission, or one excerpt of a source.
class Sheet {
  constructor(heading, id, options, isOpen) {
    this.options = options;
    this.marked = null;
    const content = () => {
      this.marked = new MarkedText(id, options);
      this.marked.node.classList.add("text");
      return this.marked.node;
    };
    this.node = heading ? foldable(heading, content, { open: isOpen }) : content();
  }
}

// The sheets of one side as their parts: a heading, a text's id, its passages, and its document.
function sheetsOf(shown, side) {
  const { documents: files, isSource } = shown.sides[side];
  if (isSource) {
    const inOrder = [...shown.passages].sort((a, b) => a.match.line - b.match.line);
    const excerpts = groupBy(inOrder, (passage) => passage.match.text);
    return [...excerpts].map(([id, own]) => {
      const { label, start, line } = own[0].match;
      const heading = [nameOf(strings[label]), `, at ${placeOf(own[0].match)}`];
      return { heading, id, own, lineAt: [start, line] };
    });
  }
  const own = groupBy(shown.passages, (passage) => documentOn(passage, side));
  // A project's matched files come first. The answers of a form keep their order.
  const inOrder = files.some((doc) => doc.isCode) ? new Set([...own.keys(), ...files]) : files;
  return [...inOrder].map((doc) => ({
    heading: files.length > 1 && [
      nameOf(doc.question ?? doc.file),
      !own.has(doc) && element("span", { class: "folder" }, " \u00b7 nothing shared"),
    ],
    id: doc.text,
    own: own.get(doc) ?? [],
    doc,
  }));
}

function sheetOptions({ own, doc, lineAt }, side, look) {
  const marks = own.flatMap((passage) => marksOn(passage, side));
  return { doc, lineAt, look, marks, excluded: doc?.excluded ?? [] };
}

// Where the words of a span start, or in code its tokens. A renamed or reformatted copy has as many.
function tokenStarts({ text, roles }, span) {
  span.tokens ??= [...text.slice(span.start, span.end).matchAll(/[a-z\u00c0-\u1fff\d_]+|\S/gi)]
    .map((found) => span.start + found.index)
    .filter((offset) => ROLES[roles[offset] >> ROLE_SHIFT] !== "comment");
  return span.tokens.length ? span.tokens : [span.start];
}

class Pane {
  constructor(shown, side, look, onpick) {
    this.side = side;
    this.sheetOf = new Map();
    this.sheets = sheetsOf(shown, side).map((parts) => {
      const { heading, id, own, doc } = parts;
      const isOpen = own.length > 0 || (!doc.isCode && doc.words < MAX_OPEN_WORDS);
      const options = { ...sheetOptions(parts, side, look), onpick };
      const sheet = new Sheet(heading, id, options, isOpen);
      for (const passage of own) this.sheetOf.set(passage, sheet);
      return sheet;
    });
    const { label, isSource } = shown.sides[side];
    const attributes = { class: "scroller", tabindex: "0", role: "region", "aria-label": label };
    const sheets = this.sheets.map(({ node }) => node);
    this.scroller = element("div", attributes, sheets);
    this.restingTop = 0;
    const title = element("h2", {}, nameOf(label), isSource && hint("Excerpts"));
    this.node = element("section", { class: "card pane" }, title, this.scroller);
  }

  get readingLine() {
    return this.scroller.getBoundingClientRect().top + READING_LINE * this.scroller.clientHeight;
  }

  // How far below the reading line an offset on this side of a passage is.
  depthOf(passage, offset) {
    const { node, marked } = this.sheetOf.get(passage);
    if (node instanceof HTMLDetailsElement) node.open = true;
    return marked.topOf(offset) - this.readingLine;
  }

  // A move by the page itself, which the other pane must not follow.
  moveBy(distance) {
    this.scroller.scrollTop += distance;
    this.restingTop = this.scroller.scrollTop;
  }

  // The row at the reading line, and the offset there. The `preferred` passage goes first.
  reading(preferred) {
    const line = this.readingLine;
    const { marked, options, node } =
      this.sheets.find((sheet) => sheet.node.getBoundingClientRect().bottom > line) ?? {};
    if (!marked?.blocks.length || node.matches("details:not([open])")) return null;
    const offset = marked.offsetAt(line);
    const row = options.marks
      .filter((mark) => mark.start <= offset && offset < mark.end)
      .sort((a, b) => Number(b.passage === preferred) - Number(a.passage === preferred))
      .flatMap(({ passage }) => rowsOf(passage))
      .filter(({ sides }) => sides[1])
      .find(({ sides }) => sides[this.side].start - 2 <= offset && offset < sides[this.side].end);
    return row && { row, offset };
  }

  // After the reader has scrolled this pane.
  lead(other, preferred) {
    const distance = this.scroller.scrollTop - this.restingTop;
    this.restingTop += distance;
    const at = distance !== 0 && this.reading(preferred);
    if (!at) return;
    const [ours, theirs] = [this, other].map(({ side }) => at.row.sides[side]);
    const { passage } = ours;
    const here = tokenStarts(this.sheetOf.get(passage).marked, ours);
    const there = tokenStarts(other.sheetOf.get(passage).marked, theirs);
    const place = bisect(0, here.length - 1, (token) => here[token] >= at.offset);
    const counterpart = there[Math.floor(((place + 0.5) * there.length) / here.length)];
    const gap = other.depthOf(passage, counterpart) - this.depthOf(passage, here[place]);
    other.moveBy(Math.abs(gap - distance) > MAX_DRIFT_PIXELS ? gap : distance);
  }
}

class Panes {
  constructor(shown, look, onpick) {
    this.selected = null;
    this.both = [0, 1].map((side) => new Pane(shown, side, look, (each) => onpick(each, side)));
    this.both.forEach((pane, side) => {
      const lead = () => pane.lead(this.both[1 - side], this.selected);
      pane.scroller.addEventListener("scroll", lead, { passive: true });
    });
    this.node = element("div", { class: "panes" }, this.both[0].node, this.both[1].node);
  }

  // Brings both sides of a passage level. The side on which it was `picked` stays where it is.
  select(passage, picked = null) {
    for (const { sheetOf, side } of this.both) {
      sheetOf.get(this.selected)?.marked.select(null);
      sheetOf.get(passage).marked.select(passage, differingOn(passage, side));
    }
    this.selected = passage;
    if (this.node.hidden) return;
    const rows = rowsOf(passage).filter(({ sides }) => sides[1]);
    const depthOn = (side, row) => this.both[side].depthOf(passage, row.sides[side].start);
    if (picked === null) {
      // Twice, since a long text is laid out only once it is in sight.
      for (const pane of [...this.both, ...this.both]) {
        pane.moveBy(depthOn(pane.side, rows[0]) + 0.6 * READING_LINE * pane.scroller.clientHeight);
      }
      return;
    }
    const distance = (row) => Math.abs(depthOn(picked, row));
    const nearest = rows.reduce((best, row) => (distance(row) < distance(best) ? row : best));
    const other = this.both[1 - picked];
    other.moveBy(depthOn(other.side, nearest) - depthOn(picked, nearest));
    // If the row begins out of sight, the line that is being read is a better guide.
    this.both[picked].restingTop -= 0.01;
    this.both[picked].lead(other, passage);
  }

  focus(side) {
    const { marked } = this.both[side].sheetOf.get(this.selected);
    marked.firstMark(this.selected)?.focus({ preventScroll: true });
  }

  redraw(aside) {
    for (const { marked, options } of this.both.flatMap(({ sheets }) => sheets)) {
      options.setAside = options.doc ? aside.excludedIn(options.doc) : [];
      if (marked) marked.options.setAside = options.setAside;
      marked?.draw();
    }
  }
}
