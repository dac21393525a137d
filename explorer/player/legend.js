// The legend lists what the picture holds at this step. Styles with the same words share one entry.

/** A small picture of a style. */
function swatch(kind, style) {
  const svg = make("svg:svg", { width: kind === "dot" ? 14 : 27, height: 20, "aria-hidden": true });
  if (kind === "dot") {
    const d = style.shape === "cross" ? "M3 6l8 8m0-8l-8 8" : "M3 10a4 4 0 1 0 8 0a4 4 0 1 0-8 0";
    svg.append(make("svg:path", { d, ...stroke({ ...style, width: 2 }), ...fill(style) }));
    return svg;
  }
  const merged = kind === "merged";
  const mark = kind === "edge"
    ? { kind, points: [[1, 10], [1, 10], [17, 10], [17, 10], [26, 10]] }
    : { kind: "box", x: 13.5, y: 10, w: merged ? 18 : 23, h: merged ? 11 : 15, size: 11, merged };
  const [element, paint] = DRAWERS[mark.kind](mark, {});
  paint(kind === "grid" ? { ...style, shape: "square", width: style.fill ? 0 : 1 } : style, "");
  if (kind === "grid") element.append(words(style.symbol, 11, { fill: symbolColour(style) }));
  svg.append(element);
  return svg;
}

class Legend {
  /** `box` holds the legend and an unseen copy of its longest form, so that the controls below it never move. */
  constructor(box, styles, writer) {
    Object.assign(this, { styles, writer, shown: make("div", { class: "legend" }), spacer: make("div", { class: "spacer" }) });
    box.replaceChildren(this.shown, this.spacer);
  }

  /** `used` maps the name of each style in the picture to the kind of mark that has it. */
  entries(used) {
    const groups = new Map();
    for (const [name, style] of Object.entries(this.styles)) {
      if (!used.has(name) || !style.legend) continue;
      const group = groups.get(style.legend) ?? groups.set(style.legend, new Map()).get(style.legend);
      group.set(style.colour + used.get(name), [used.get(name), style]);
    }
    if (used.has("merged")) groups.set("merged cycle", new Map([["", ["merged", this.styles.plain]]]));
    return [...groups].map(([text, looks]) => [text, [...looks.values()]]);
  }

  fill(element, entries) {
    const entry = ([text, looks]) => make("span", {}, ...looks.map((look) => swatch(...look)), make("i", {}, ...this.writer.sentence(text)));
    element.replaceChildren(...entries.map(entry));
  }

  reserve(everyUsed) {
    const length = (entries) => entries.reduce((sum, [text, looks]) => sum + text.length + 2 + 4 * looks.length, 0);
    this.fill(this.spacer, everyUsed.map((used) => this.entries(used)).reduce((a, b) => (length(b) > length(a) ? b : a)));
  }

  show(used) {
    const key = [...used.keys()].sort().join();
    if (key !== this.key) this.fill(this.shown, this.entries(used));
    this.key = key;
  }
}
