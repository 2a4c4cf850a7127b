import { strToU8, zipSync } from 'fflate';

export const text = (value: string) =>
  `<c t="inlineStr"><is><t>${value.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</t></is></c>`;
export const number = (value: number, style = 0) => `<c s="${style}"><v>${value}</v></c>`;
export const row = (...cells: string[]) => `<row>${cells.join('')}</row>`;
export const [TIME, DATE, PADDED] = [1, 2, 3];

/** A workbook with these sheets, each given as its rows. `parts` replace or add to its files. */
export function workbook(sheets: Record<string, string>, parts: Record<string, string> = {}) {
  const titles = Object.keys(sheets);
  const relation = (id: string, kind: string, target: string) =>
    `<Relationship Id="${id}" Type="relationships/${kind}" Target="${target}"/>`;
  const files = {
    '_rels/.rels': `<Relationships>${relation('w', 'officeDocument', 'xl/workbook.xml')}</Relationships>`,
    'xl/workbook.xml': `<x:workbook>${titles.map((it, i) => `<x:sheet name="${it}" r:id="s${i}"/>`).join('')}</x:workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${[
      ...titles.map((_, i) => relation(`s${i}`, 'worksheet', `/xl/s${i}.xml`)),
      relation('styles', 'styles', 'styles.xml'),
      relation('strings', 'sharedStrings', 'strings.xml'),
    ].join('')}</Relationships>`,
    'xl/styles.xml': `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="00000"/></numFmts><cellXfs>
      <xf/><xf numFmtId="20"/><xf numFmtId="14"/><xf numFmtId="164"/></cellXfs></styleSheet>`,
    'xl/strings.xml': '<sst/>',
    ...Object.fromEntries(
      titles.map((it, i) => [`xl/s${i}.xml`, `<worksheet><sheetData>${sheets[it]}</sheetData></worksheet>`]),
    ),
    ...parts,
  };
  return Buffer.from(
    zipSync(Object.fromEntries(Object.entries(files).map(([path, xml]) => [path, strToU8(xml)])), { level: 1 }),
  );
}

/** A workbook of one sheet as Excel makes it when these rows are typed in: numbers and times are then not text. */
export function typedIn(rows: readonly string[][]) {
  const cell = (typed: string) => {
    const [, hours, minutes] = /^(\d+):(\d\d)$/.exec(typed) ?? [];
    if (hours !== undefined) return number((Number(hours) + Number(minutes) / 60) / 24, TIME);
    return /^-?\d+(\.\d+)?$/.test(typed) ? number(Number(typed)) : text(typed);
  };
  return workbook({ Sheet1: rows.map((cells) => row(...cells.map(cell))).join('') });
}
