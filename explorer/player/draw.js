// Marks as SVG. Text only ever enters the page through textContent.

const PAPER = "var(--paper)";

function make(tag, attributes = {}, ...children) {
  const element = tag.startsWith("svg:")
    ? document.createElementNS("http://www.w3.org/2000/svg", tag.slice(4))
    : document.createElement(tag);
  assign(element, attributes).append(...children);
  return element;
}

function assign(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

/** The outline of a box of this shape around the origin. */
function outline(shape, width, height) {
  const x = width / 2, y = height / 2, c = Math.min(6, x / 2, y / 2);
  if (shape === "square") return `M${-x} ${-y}H${x}V${y}H${-x}Z`;
  if (shape === "right") return `M${-x} ${-y}H${x - c}L${x + 1} 0L${x - c} ${y}H${-x}Z`;
  if (shape === "left") return `M${x} ${-y}H${c - x}L${-x - 1} 0L${c - x} ${y}H${x}Z`;
  if (shape === "cut") return `M${c - x} ${-y}H${x - c}L${x} ${c - y}V${y - c}L${x - c} ${y}H${c - x}L${-x} ${y - c}V${c - y}Z`;
  const r = Math.min(10, x, y), arc = `A${r} ${r} 0 0 1`;
  return `M${r - x} ${-y}H${x - r}${arc} ${x} ${r - y}V${y - r}${arc} ${x - r} ${y}H${r - x}${arc} ${-x} ${y - r}V${r - y}${arc} ${r - x} ${-y}Z`;
}

function stroke(style) {
  return { stroke: style.colour, "stroke-width": style.width, "stroke-dasharray": style.dash || "none" };
}

function fill(style) {
  return { fill: style.colour, "fill-opacity": style.fill };
}

function symbolColour(style) {
  return style.fill > 0.6 && style.colour === "currentColor" ? PAPER : "currentColor";
}

function words(text, size, attributes = {}) {
  const common = { "font-size": size, "text-anchor": "middle", dy: "0.35em", fill: "currentColor" };
  return make("svg:text", { ...common, ...attributes }, text);
}

// Each drawer returns an element, and a function that gives it a style and a note.

function drawBox(mark, panel) {
  const { x = 0, y = 0, w = 0, h = 0, size = 15 } = mark;
  const halo = make("svg:path", { class: "halo", d: outline("round", w + 9, h + 9), fill: "none" });
  const backing = make("svg:path", { fill: mark.kind === "node" ? PAPER : "none" });
  const shape = make("svg:path");
  const twin = make("svg:path", { fill: "none" });
  const place = panel.notes_beside ? { x: w / 2 + 4, "text-anchor": "start" } : { y: h / 2 + (mark.merged ? 12 : 11) };
  const note = words("", 14, { ...place, "font-weight": 600, stroke: PAPER, "stroke-width": 3.5, "paint-order": "stroke" });
  const body = make("svg:g", {}, shape, twin, words(mark.text ?? "", size, mark.kind === "node" ? { class: "name" } : {}), note);
  const element = make("svg:g", { transform: `translate(${x} ${y})` }, halo, backing, body);
  if (mark.tag) {
    // On the right it hides no arrowhead, but there it would hide a note that stands beside the box.
    const tag = make("svg:g", { transform: `translate(${(panel.notes_beside ? -1 : 1) * (w / 2 + 2)} ${-h / 2 - 3})` });
    tag.append(make("svg:path", { d: outline("round", 9 + 8 * mark.tag.length, 17), fill: "currentColor" }));
    tag.append(words(mark.tag, 14, { fill: PAPER, "font-weight": 700, y: -1 }));
    element.append(tag);
  }
  return [element, (style, text) => {
    const d = outline(style.shape, w, h);
    backing.setAttribute("d", d);
    assign(shape, { d, ...stroke(style), ...fill(style) });
    if (mark.merged) assign(twin, { d: outline(style.shape, w + 6, h + 6), ...stroke(style), "stroke-width": 1.2 });
    body.setAttribute("opacity", style.opacity);
    note.textContent = text;
  }];
}

function drawEdge({ points }, panel) {
  const [tip, base] = [points.at(-1), points.at(-2)];
  const d = `M${points[0]}C${points.slice(1, -1).join(" ")}`;
  const angle = (Math.atan2(tip[1] - base[1], tip[0] - base[0]) * 180) / Math.PI;
  const halo = make("svg:path", { class: "halo", d, fill: "none" });
  const line = make("svg:path", { d, fill: "none" });
  const head = make("svg:path", { transform: `translate(${tip}) rotate(${angle})` });
  const element = make("svg:g", {}, halo, line, head);
  return [element, (style) => {
    const width = panel.thin_edges && style.width < 3 ? style.width * 0.65 : style.width, half = 2.6 + 0.7 * width;
    assign(line, stroke({ ...style, width }));
    assign(head, { d: `M0 0L-10 ${half}V${-half}Z`, fill: style.colour });
    element.setAttribute("opacity", style.opacity);
  }];
}

function drawText({ x = 0, y = 0, text = "", size = 15, anchor = "middle", is_name = false }) {
  const element = words(text, size, { x, y, "text-anchor": anchor });
  const lower = (part) => make("svg:tspan", { "baseline-shift": "-20%", "font-size": "80%" }, part);
  if (is_name) element.classList.add("name");
  else element.replaceChildren(...subscripted(text, lower));
  return [element, (style) => element.setAttribute("opacity", style.opacity)];
}

/** A square matrix, as one path per style. */
function drawGrid({ x, y, w, grid }, panel, styles) {
  const n = grid.names.length, cell = w / n, paths = grid.styles.map(() => []);
  const element = make("svg:g", { transform: `translate(${x - w / 2} ${y - w / 2})` });
  const symbols = [];
  grid.cells.forEach((kind, place) => {
    const left = (place % n) * cell, top = Math.floor(place / n) * cell, style = styles[grid.styles[kind]];
    paths[kind].push(`M${left} ${top}h${cell - 1}v${cell - 1}h${1 - cell}z`);
    const symbol = grid.showCosts ? grid.costs[place] || "" : style.symbol;
    if (n <= 40 && symbol) symbols.push(words(symbol, 14, { x: left + cell / 2, y: top + cell / 2, fill: symbolColour(style) }));
  });
  element.append(make("svg:rect", { width: w, height: w, fill: PAPER }));
  paths.forEach((d, kind) => element.append(make("svg:path", { d: d.join(""), ...fill(styles[grid.styles[kind]]) })));
  element.append(...symbols);
  element.lookUp = (event) => {
    const box = element.firstChild.getBoundingClientRect();
    const at = (offset, length) => Math.max(0, Math.min(n - 1, Math.floor((offset / length) * n)));
    const row = at(event.clientY - box.top, box.height), column = at(event.clientX - box.left, box.width);
    const cost = grid.costs[row * n + column];
    const verdict = cost ? `a search of ${cost} nodes` : styles[grid.styles[grid.cells[row * n + column]]].legend;
    return { tip: `${grid.names[row]} → ${grid.names[column]}: ${verdict}`, pick: [grid.picks[row], grid.picks[column]] };
  };
  return [element, () => {}];
}

const DRAWERS = { node: drawBox, box: drawBox, edge: drawEdge, text: drawText, grid: drawGrid };
