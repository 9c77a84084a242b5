// The designs of each problem. This follows report.js, and uses its helpers.
const MOST_HOVERED = 24; // variables
const [BLUE, RED] = ["#0055cc", "#ee5500"]; // as in the paper

function valueCell(value, className = "") {
  if (typeof value === "string") return { text: value, className };
  return numeric(value, String(Number.isInteger(value) ? value : Number(value.toPrecision(6))), className);
}

function hoverText(problem, row) {
  const named = (names, values) => values.map((value, k) => `${plotName(names[k])}: ${plotText(valueCell(value).text)}`);
  const more = row.x.length > MOST_HOVERED ? [`and ${row.x.length - MOST_HOVERED} more in the table`] : [];
  const lines = [plotText(`Design ${row.number} (${row.by})`), ...named(problem.objectives, row.f),
    ...named(problem.variables, row.x.slice(0, MOST_HOVERED)), ...more];
  return lines.join("<br>");
}

function plotDesigns(problem) {
  const names = problem.objectives;
  const near = problem.rows.filter((row) => !row.far);
  const all = [...near.map((row) => row.f), ...problem.imported];
  const [low, high] = [Math.min, Math.max].map((pick) => names.map((_, k) => all.reduce((end, f) => pick(end, f[k]), all[0][k])));
  const space = { objectives: names, scale: [low, low.map((value, k) => high[k] - value || 1)] };
  const trace = (rows, name, colour, size) => {
    const texts = rows.map((row) => hoverText(problem, row));
    const text = names.length > 3 ? texts.flatMap((one) => [...names.map(() => one), ""]) : texts;
    return { ...frontTrace(rows.map((row) => row.f), space, name, colour, size), text, hoverinfo: "text" };
  };
  const chosen = trace(problem.rows.filter((row) => row.number === problem.recommended), "Recommended", RED, names.length === 3 ? 20 : 16);
  if (names.length > 3) Object.assign(chosen, { opacity: 1, line: { color: RED, width: 3 } });
  else chosen.marker.symbol = names.length === 3 ? "diamond" : "star";
  const imported = problem.imported.length ? [frontTrace(problem.imported, space, "Imported points", GREY, 5)] : [];
  const traces = [...imported, trace(near, "Designs", BLUE, names.length === 3 ? 4 : 6), chosen];
  Plotly.react("design-front", traces, frontLayout(names, "share of each objective's range"), PLOT_CONFIG);
}

function showDesigns() {
  const problem = choose("design-problem", designs, "id", "label");
  const { choice, rows, count } = problem;
  byId("design-text").replaceChildren(...problem.paragraphs.map((text) => element("p", text)));
  byId("design-choice").replaceChildren(...(choice ? [table(choice.head, choice.rows)] : []));
  byId("design-choice").nextSibling.textContent = choice?.caption ?? "";
  const hasFront = count > 0 && problem.objectives.length > 1;
  byId("design-front").parentNode.hidden = !hasFront;
  if (hasFront) plotDesigns(problem);
  const which = rows.length < count
    ? `These are ${rows.length} of the ${count} designs, spread over the front; ${problem.file} has them all.`
    : `These are all ${count} designs, as in ${problem.file}.`;
  byId("design-note").textContent = count > 1 ? `${which} The recommended one is bold; a click on a heading sorts.` : "";
  const cells = rows.map((row) => [row.number, ...row.f, ...row.x, row.by]
    .map((value) => valueCell(value, row.number === problem.recommended ? "best" : "")));
  const headings = ["Design", ...problem.objectives, ...problem.variables, "Found by"];
  byId("design-table").replaceChildren(...(count > 1 ? [table(headings, cells)] : []));
}

if (designs.length) {
  byId("explore").insertAdjacentHTML("beforebegin", `<section id="designs"><h2>Designs</h2>
    <label>Problem <select id="design-problem"></select></label>
    <div id="design-text"></div>
    <div class="plots">
      <figure><section id="design-choice"></section><figcaption></figcaption></figure>
      <figure><div id="design-front"></div><figcaption>The front. Point at a design to see its values.</figcaption></figure>
    </div>
    <p id="design-note" class="note"></p><div id="design-table"></div></section>`);
  document.querySelector('nav a[href="#explore"]')?.insertAdjacentHTML("beforebegin", '<a href="#designs">Designs</a>');
  byId("design-problem").addEventListener("change", showDesigns);
  showDesigns();
}
