import { Markup } from '../markup.ts';

export const STYLE = new Markup(`
@page { margin: 14mm; @bottom-right { content: counter(page) ' / ' counter(pages); font: 8pt sans-serif; } }
* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
body { font: 9.5pt/1.4 system-ui, sans-serif; color: #16202a; background: #fff; max-width: 190mm; margin: 10mm auto; }
@media print { body { margin: 0 2px; max-width: none; } }
h1 { font-size: 20pt; line-height: 1.15; margin: 0; overflow-wrap: anywhere; }
h2 { font-size: 12pt; margin: 6mm 0 2mm; padding-bottom: 1mm; border-bottom: 1.5px solid; break-after: avoid; }
p, ul { margin: 1.5mm 0; overflow-wrap: anywhere; }
ul { padding-left: 5mm; }
.quiet, figcaption, dt { color: #4d5a66; }
.whole, figure, tr, li { break-inside: avoid; }
.pair { display: grid; grid-template-columns: 1fr 1fr; gap: 6mm; align-items: start; }
.figures { display: flex; flex-wrap: wrap; gap: 2mm 9mm; margin: 4mm 0; }
.figures dd { margin: 0; font-size: 14pt; font-weight: 600; }
.cautions { border: 1.5px solid #b3540b; background: #fff7ee; padding: 2mm 3mm 2mm 7mm; margin: 3mm 0; }
.ticks { list-style: none; padding: 0; }
.ticks li { padding-left: 6mm; position: relative; margin: 1mm 0; }
.ticks li::before { content: ''; position: absolute; left: 0; top: 0.6mm; width: 3mm; height: 3mm; border: 1px solid; }
table { width: 100%; border-collapse: collapse; margin: 2mm 0; font-variant-numeric: tabular-nums; }
th, td { text-align: left; vertical-align: top; padding: 0.7mm 3mm 0.7mm 0; border-bottom: 1px solid #d5dbe0; }
thead th { border-bottom-color: #16202a; }
tbody th { font-weight: 400; color: #4d5a66; }
figure { margin: 2mm 0; }
figcaption { font-size: 8.5pt; }
svg { display: block; width: 100%; font-size: 10px; }
.pair svg { border: 1px solid #d5dbe0; }
.route { fill: none; stroke-width: 0.8; stroke-linejoin: round; opacity: 0.75; }
.building { fill: #dfe4e8; stroke: #7b8792; }
image { opacity: 0.7; }
image ~ .building { fill: none; stroke: #16202a; }
image ~ .route { opacity: 1; stroke-width: 1.3; }
.keep-out { fill: #c6282826; stroke: #c62828; }
.fence { fill: none; stroke: #16202a; stroke-dasharray: 6 3; }
.pad { stroke: #fff; }
.inside { fill: #fff; font-size: 9px; font-weight: 700; text-anchor: middle; }
.mark { fill: none; stroke: #16202a; }
.ground { stroke: #7b8792; }
.grid { stroke: #d5dbe0; }
`);
