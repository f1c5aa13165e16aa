import { formatP } from '../../core/stats/tables.ts';
import { type Cell, isMissing, type Table, tableOf } from '../../core/table.ts';
import { plural } from '../../core/words.ts';
import { planYaml } from '../../formats/plan/write.ts';
import { type Figure, figureSvg } from '../../plots/figure.ts';
import type { Checksum } from './checksums.ts';
import { planFigures, SECTIONS } from './figures.ts';
import { methodsText } from './methods.ts';
import type { PlanResult } from './result.ts';
import { planTables } from './tables.ts';

const STYLE = `
body { font: 15px/1.55 Inter, system-ui, sans-serif; color: #1c1c1c; background: #fff; max-width: 1080px; margin: 40px auto; padding: 0 24px }
h1 { margin-bottom: 0 } h2 { margin-top: 2em; border-bottom: 1px solid #ddd } p, li { max-width: 78ch } .quiet { color: #595959 }
nav a { margin-right: 1em; color: #0072b2 } .warnings { background: #fff6e0; border-left: 4px solid #e69f00; padding: 10px 10px 10px 30px }
.figures { display: flex; flex-wrap: wrap; gap: 20px; align-items: flex-start } svg { max-width: 100%; height: auto; break-inside: avoid }
.wide { overflow-x: auto } table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums }
th, td { padding: 3px 10px; text-align: left; white-space: nowrap; border-bottom: 1px solid #e6e6e6 } td.number { text-align: right }
pre { background: #f5f5f5; padding: 14px; overflow-x: auto; font-size: 13px }`;

const escaped = (text: string) => text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

const rounded = (value: number) =>
  Number.isFinite(value) ? String(Number.isInteger(value) ? value : Number(value.toPrecision(4))) : '–';

function tableHtml({ columns, rows }: Table): string {
  const cell = (value: Cell) =>
    typeof value === 'number'
      ? `<td class="number">${rounded(value)}</td>`
      : `<td>${isMissing(value) ? '' : escaped(String(value))}</td>`;
  const head = columns.map((column) => `<th scope="col">${escaped(column)}</th>`).join('');
  return `<div class="wide"><table><tr>${head}</tr>${rows.map((row) => `<tr>${row.map(cell).join('')}</tr>`).join('\n')}</table></div>`;
}

function testsTable({ summaries }: PlanResult): Table {
  const rows = summaries.flatMap(({ name, comparisons }) => comparisons.map((own) => ({ ...own, name })));
  return tableOf('tests', rows, [
    ['Measure', ({ name, component }) => (component ? `${name}: ${component}` : name)],
    ['Groups (n)', ({ a, b, nA, nB }) => `${a} (${nA}) vs ${b} (${nB})`],
    ['Statistic', ({ statistic }) => statistic],
    ['p', ({ p }) => formatP(p)],
    ['Adjusted p', ({ pAdjusted, correction }) => (correction ? formatP(pAdjusted) : '–')],
    [
      'Effect [95% CI]',
      ({ effect: { name, value, low, high }, undefinedBecause }) =>
        undefinedBecause ?? `${name} ${rounded(value)} [${rounded(low)}, ${rounded(high)}]`,
    ],
  ]);
}

/** One page that needs no other file, no script and no network. */
export function reportHtml(result: PlanResult, checksums: readonly Checksum[], document: Document): string {
  const title = escaped(result.plan.title ?? 'Analysis');
  const figures = planFigures(result);
  const inline = (figure: Figure) => figureSvg(figure, document).replace(/^<\?xml.*\n/, '');
  const gallery = (section: string) =>
    figures.flatMap((own) => (own.section === section ? inline(own.figure) : [])).join('');
  const warnings = [...result.problems.map((problem) => `Left out: ${problem}`), ...result.notices];
  const tests = testsTable(result);
  const inputs = tableOf('inputs', checksums, [
    ['File', ({ file }) => file],
    ['Bytes', ({ bytes }) => bytes],
    ['SHA-256', (own) => own.sha256],
  ]);
  const sections = [
    ['Methods', `<p>${escaped(methodsText(result))}</p>`],
    ...SECTIONS.map((section) => [section, gallery(section)]).map(([name, html]) => [
      name,
      html && `<div class="figures">${html}</div>`,
    ]),
    ['Tests', tests.rows.length > 0 ? tableHtml(tests) : ''],
    ['Values', tableHtml(planTables(result)[0])],
    ['Plan', `<pre>${escaped(planYaml(result.plan))}</pre>`],
    ['Inputs', tableHtml(inputs)],
  ].filter(([, html]) => html);
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title><style>${STYLE}</style></head><body>
<h1>${title}</h1>
<p class="quiet">${plural(result.animals.length, 'tracked animal')} in ${plural(result.groups.length, 'group')}</p>
<nav>${sections.map(([name], i) => `<a href="#section-${i}">${name}</a>`).join(' ')}</nav>
${warnings.length > 0 ? `<ul class="warnings">${warnings.map((text) => `<li>${escaped(text)}</li>`).join('')}</ul>` : ''}
${sections.map(([name, html], i) => `<h2 id="section-${i}">${name}</h2>\n${html}`).join('\n')}
</body></html>
`;
}
