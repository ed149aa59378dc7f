/** What a study's own pages may rely on. Every other module serves the built-in pages, and changes with them. */

export {cellName} from "./cells/cell.js";
export {correctionControl, levelControl} from "./cells/controls.js";
export {chart} from "./chart.js";
export {contrastControl, populationControl, rankControl, weightingControl} from "./choices.js";
export {choice, slider} from "./controls.js";
export {rowsOf} from "./data.js";
export {figure} from "./figure.js";
export {formatNumber, formatP, formatPercent, plural} from "./format.js";
export {openReport} from "./report.js";
export {table} from "./table.js";
