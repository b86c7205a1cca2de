// The findings, and the small elements that every view is made of.

const findings = JSON.parse(document.getElementById("findings").textContent);
const { run, documents, passages, submissions, cases, groups, strings, highlights } = findings;

// The data points to things by their places in its lists. Here each gets the thing itself.
for (const passage of passages) passage.doc = documents[passage.doc];
documents.forEach((doc, id) => {
  doc.id = id;
  doc.passages = doc.passages?.map((at) => passages[at]);
});
for (const each of submissions) each.documents = each.documents.map((at) => documents[at]);
for (const each of cases) {
  each.sides = each.sides.map((at) => submissions[at]);
  each.passages = each.passages?.map((at) => passages[at]);
  each.reason = strings[each.reason];
  for (const doc of each.flagged ? each.sides.flatMap((side) => side.documents) : []) {
    (doc.flaggedCases ??= []).push(each);
  }
}

const isUnread = (doc) => "error" in doc;
const checkedDocuments = documents.filter((doc) => !isUnread(doc));
const MEMBER = documents.some((doc) => doc.author) ? "author" : "document";
const COLOURS = 8;
const hasOverview = documents.length !== 1 || run.isSet;
// A page for a student has no control that changes what it shows.
const isReadOnly = run.recipient !== null;

// Strings become text nodes. Nothing in the page is ever parsed as markup.
function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === null || value === undefined || value === false) continue;
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    // The page's policy forbids the style attribute, but not the style object.
    else if (name === "style") Object.assign(node.style, value);
    else node.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) if (child) node.append(child);
  return node;
}

function element(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

function groupBy(items, keyOf) {
  const grouped = new Map();
  for (const item of items) {
    const key = keyOf(item);
    (grouped.get(key) ?? grouped.set(key, []).get(key)).push(item);
  }
  return grouped;
}

function refill(node, ...children) {
  node.replaceChildren();
  return fill(node, {}, children);
}

const numberFormat = new Intl.NumberFormat("en");
const number = (count) => numberFormat.format(count);
const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);
const sum = (numbers) => numbers.reduce((total, each) => total + each, 0);
const isWordForWord = ({ kind }) => kind === "verbatim" || kind === "probable";
const kindOf = (passage) => (passage.near ? "near-verbatim" : passage.kind);
const isDisguised = (doc) => !isUnread(doc) && doc.notes.some((note) => note.disguise);
const sourceTitle = (doc, source) => strings[doc.sources[source].label];
const colourOf = (place) => `colour-${(place ?? 0) % COLOURS}`;
const unitOf = (doc) => (doc.isCode ? "token" : "word");
const overlap = (a, b) => a.start < b.end && b.start < a.end;
const joined = (items, separator) =>
  items.filter(Boolean).map((item, at) => [at > 0 && separator, item]);
const longDate = (time) => new Date(time).toLocaleDateString("en-GB", { dateStyle: "long" });

// As on the terminal: never 0% for something, nor 100% for less than everything, and a half
// rounds to the even number.
function percent(share) {
  if (share > 1e-9 && share < 0.005) return "<1%";
  if (share >= 0.995 && share < 1) return ">99%";
  const nearest = Math.round(100 * share);
  return `${nearest - ((100 * share) % 1 === 0.5 ? nearest % 2 : 0)}%`;
}

function address(doc, source = null) {
  return `#document-${doc.id + 1}${source === null ? "" : `-source-${source + 1}`}`;
}

const caseAddress = ({ id }) => `#case=${id}`;

function nameOf(name) {
  const cut = name.lastIndexOf("/") + 1;
  const folder =
    cut > 0 && element("span", { class: "folder" }, name.slice(0, cut), element("wbr"));
  return element("bdi", { class: "name", dir: "ltr" }, folder, name.slice(cut));
}

function titleOf(doc) {
  const against = doc.against && [
    element("span", { class: "folder" }, " against "),
    nameOf(doc.against),
  ];
  return [nameOf(doc.label), against];
}

function button(label, onclick, attributes = {}) {
  return element("button", { type: "button", onclick, ...attributes }, label);
}

function hint(...content) {
  return element("p", { class: "hint" }, content);
}

function alertBox(tone, title, ...content) {
  return element("section", { class: `alert ${tone}` }, element("h2", {}, title), content);
}

// Its content is made when it is first opened, since a book can have thousands of findings.
function foldable(summary, content, attributes = {}) {
  const node = element("details", attributes, element("summary", {}, summary));
  const update = () => node.open && node.childElementCount === 1 && fill(node, {}, [content()]);
  update();
  return fill(node, { ontoggle: update }, []);
}

function announce(message) {
  document.getElementById("announcement").textContent = message;
}

function tag(label, tone = "") {
  return element("span", { class: `tag ${tone}` }, label);
}

function badge(source) {
  return element("span", { class: `badge ${colourOf(source)}` }, String(source + 1));
}

function sharesText({ verbatim, near, reworded }) {
  return Object.entries({ verbatim, "near-verbatim": near, reworded })
    .filter(([, share]) => share > 1e-9)
    .map(([kind, share]) => `${percent(share)}\u00a0${kind}`)
    .join(", ");
}

function bothShares(shares) {
  return shares.score > 0 && element("span", { class: "shares" }, sharesText(shares));
}

function scoreBar(shares) {
  const part = (kind) => element("i", { class: kind, style: { width: `${100 * shares[kind]}%` } });
  return element(
    "span",
    { class: shares.flagged ? "score flagged" : "score" },
    element("b", {}, percent(shares.score)),
    element("span", { class: "bar" }, ["verbatim", "near", "reworded"].map(part)),
    bothShares(shares),
  );
}

function tagsOf(doc) {
  if (isUnread(doc)) return [tag("Not checked", "unread")];
  const remarks = new Set(doc.notes.filter((note) => !note.disguise).map((note) => note.code));
  const isAbove = !run.isSet || doc.score > run.threshold;
  const tags = [
    doc.flagged && tag(isAbove ? "Flagged" : "In a flagged case", "flagged"),
    isCleared(doc) && tag("Dismissed", "dismissed"),
    isDisguised(doc) && tag("Disguised text", "disguised"),
    ...[...remarks].map((code) => tag(capitalised(code.replaceAll("-", " ")), "remark")),
  ].filter(Boolean);
  return tags.length ? tags : [tag(doc.score > 0 ? "Not flagged" : "Nothing found")];
}

function printButton(label) {
  return button(label, () => print(), { class: "screen-only" });
}
