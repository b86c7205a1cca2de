// Programs, shown as code: a line to a row, with its number, indentation and colours.

const ROLES = ["", "comment", "string", "keyword", "number", "renamed"];
const ROLE_SHIFT = 2; // A character's flags hold its place in ROLES from this bit up.

const unitOf = (item) => (item.isCode ? "token" : "word");

// `highlights` holds a start, an end and a role for each span, and `offset` moves them.
function addHighlights(flags, highlights, offset = 0) {
  for (const [start, end, role] of highlights) {
    const [from, to] = [start, end].map((edge) => Math.max(0, edge + offset));
    flags.fill(ROLES.indexOf(role) << ROLE_SHIFT, from, to);
  }
}

function highlighted(node, flags) {
  const role = ROLES[flags >> ROLE_SHIFT];
  return role ? element("span", { class: `code-${role}` }, node) : node;
}

// The lines that are not blank. One that follows blank lines has a gap above it.
function codeLines(text, first = 1) {
  const lines = [...text.matchAll(/(?<=^|\n)[^\n]*/g)].map((found, at) => ({
    start: found.index,
    end: found.index + found[0].trimEnd().length,
    line: first + at,
  }));
  return lines
    .filter(({ start, end }) => end > start)
    .map(({ start, end, line }, at, all) => {
      const hasGap = at > 0 && line > all[at - 1].line + 1;
      const node = element("p", { "data-line": line, class: hasGap && "gap" });
      return { start, end, previousEnd: all[at - 1]?.end ?? 0, node };
    });
}

// `text` holds whole lines, and the passage lies between the two offsets of `span`.
function codeExcerpt(text, flags, span, passage, firstLine) {
  const shown = displayed(text);
  const rows = codeLines(shown, firstLine).map(({ start, end, node }) => {
    const indent = shown.slice(start, end).search(/\S/);
    const [from, to] = span.map((edge) => Math.min(end, Math.max(start + indent, edge)));
    const part = (first, last) => flaggedText(shown, flags, first, last);
    const mark = element("mark", { class: `${passage.kind} ${colourOf(passage.source)}` });
    return fill(node, {}, [part(start, from), fill(mark, {}, part(from, to)), part(to, end)]);
  });
  return element("blockquote", { class: "code", dir: "ltr", translate: "no" }, rows);
}

function suspectCode(doc, passage) {
  const text = displayed(strings[doc.text]);
  const start = text.lastIndexOf("\n", passage.start) + 1;
  const lines = text.slice(start, `${text}\n`.indexOf("\n", passage.end));
  const span = [passage.start - start, passage.end - start];
  const flags = new Uint8Array(lines.length);
  addHighlights(flags, doc.highlights, -start);
  for (const [from, to] of matches[passage.match].added) {
    flags.fill(DIFFERS, span[0] + from, span[0] + to);
  }
  return codeExcerpt(lines, flags, span, passage, passage.line);
}

function sourceCode(passage) {
  const match = matches[passage.match];
  const [before, text, after] = [match.before, match.text, match.after].map((id) => strings[id]);
  const flags = new Uint8Array(before.length + text.length + after.length);
  addHighlights(flags, match.highlights, before.length);
  const span = [before.length, before.length + text.length];
  const renames = match.renamed.map(([name, other], at) => [
    at > 0 && ", ",
    element("code", {}, name, "\u00a0\u2190\u00a0", other),
  ]);
  return element(
    "div",
    {},
    codeExcerpt(before + text + after, flags, span, passage, match.line ?? 1),
    renames.length > 0 && element("p", { class: "hint renames" }, "Renamed: ", renames),
  );
}
