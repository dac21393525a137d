// The current step as a picture for a slide: the panels, with the legend and the sentence under them.

function snapshot({ root, scene, surfaces, cameras, legend, status }) {
  const look = getComputedStyle(root), sheet = make("svg:svg"), sentence = status.innerText;
  const panels = scene.panels.map((panel, place) => {
    const surface = surfaces[place], heading = [...(surface.parentElement.querySelector("figcaption")?.childNodes ?? [])];
    const title = panel.strip ? "" : heading.map((part) => part.textContent).filter(Boolean).join(": ");
    if (!panel.map) return { ...panel, title, content: surface.cloneNode(true).childNodes };
    return { title, width: surface.clientWidth, height: surface.clientHeight, content: [cameras[place].picture()] };
  });
  const rows = panels.filter((panel) => !panel.strip);
  const width = Math.max(860, rows.reduce((sum, panel) => sum + panel.width, 0));
  const unit = width / 860, titled = rows.some((panel) => panel.title) ? 26 * unit : 0;
  let x = (width - rows.reduce((sum, panel) => sum + panel.width, 0)) / 2;
  let y = titled + Math.max(...rows.map((panel) => panel.height));
  for (const panel of panels) {
    const transform = panel.strip ? `translate(0 ${y}) scale(${unit})` : `translate(${x} ${titled})`;
    sheet.append(make("svg:g", { transform }, ...panel.content));
    if (panel.strip) y += panel.height * unit;
    else {
      sheet.append(words(panel.title, 16 * unit, { x: x + panel.width / 2, y: titled / 2, "font-weight": 700 }));
      x += panel.width;
    }
  }
  sheet.querySelectorAll(".tucked:not(.focus)").forEach((edge) => edge.remove());
  const keys = make("svg:g", { transform: `translate(0 ${y}) scale(${unit})` });
  let left = 10, top = 4;
  for (const entry of legend.shown.children) {
    const swatches = [...entry.querySelectorAll("svg")];
    if (left + 29 * swatches.length + 6.8 * entry.textContent.length > 860) [left, top] = [10, top + 24];
    for (const swatch of swatches) {
      keys.append(make("svg:g", { transform: `translate(${left} ${top})` }, ...swatch.cloneNode(true).childNodes));
      left += Number(swatch.getAttribute("width")) + 3;
    }
    keys.append(words(entry.textContent, 13, { x: left, y: top + 10, "text-anchor": "start" }));
    left += 14 + 6.4 * entry.textContent.length;
  }
  top += 14;
  for (const line of sentence.match(/\S.{0,104}(?=\s|$)|\S{1,105}/g) ?? []) {
    keys.append(words(line, 16, { x: 10, y: (top += 22) + 6, "text-anchor": "start" }));
  }
  const height = y + (top + 30) * unit;
  sheet.append(keys);
  sheet.prepend(make("svg:rect", { width, height, fill: PAPER }));
  for (const halo of sheet.querySelectorAll(".halo")) {
    if (halo.matches('.focus[data-kind="node"] > *')) assign(halo, { stroke: "currentColor", "stroke-width": 2.2 });
    else halo.remove();
  }
  // Slide programs know neither CSS variables nor currentColor.
  for (const element of sheet.querySelectorAll("*")) {
    for (const name of ["fill", "stroke"]) {
      const colour = { [PAPER]: look.backgroundColor, currentColor: look.color }[element.getAttribute(name)];
      if (colour) element.setAttribute(name, colour);
    }
  }
  assign(sheet, { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": "Arial, Helvetica, sans-serif" });
  return { svg: new XMLSerializer().serializeToString(sheet), width, height };
}

async function savePicture({ svg, width, height }, name, format) {
  let blob = new Blob([svg], { type: "image/svg+xml" });
  if (format === "png") {
    const image = new Image(), scale = Math.min(2400 / width, 4800 / height);
    image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
    await image.decode();
    const canvas = make("canvas", { width: Math.round(width * scale), height: Math.round(height * scale) });
    canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
    blob = await new Promise((resolve) => canvas.toBlob(resolve));
  }
  const href = URL.createObjectURL(blob);
  make("a", { href, download: `${name}.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10000);
}
