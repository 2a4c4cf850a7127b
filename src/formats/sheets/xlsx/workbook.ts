import { posix } from 'node:path';
import { fileError } from '../../text.js';
import { MAX_CELLS, textCell, type Cell, type Grid } from '../grid.js';
import { Archive, damageError, limitError, MAX_PARTS, MAX_UNPACKED_BYTES } from './archive.js';
import { readStyles } from './styles.js';
import { readWorksheet, RichText, type Shared } from './worksheet.js';

export interface Worksheet {
  readonly title: string;
  readonly read: () => Promise<Grid>;
}

interface Relation {
  /** The last word of its type, such as `worksheet`. */
  readonly kind: string;
  readonly path: string;
}

/** The sheets that are not hidden, in order. */
export async function openWorkbook(bytes: Uint8Array, name: string): Promise<Worksheet[]> {
  const archive = await Archive.open(bytes, name);
  const path = await mainPart(archive);
  const relations = await relationsOf(archive, path);
  const listed: { title: string; id: string | undefined }[] = [];
  let isFrom1904 = false;
  await archive.walk(path, {
    open(element, attributes) {
      if (element === 'workbookPr') isFrom1904 ||= attributes.date1904 === '1' || attributes.date1904 === 'true';
      if (element !== 'sheet' || (attributes.state ?? 'visible') !== 'visible') return;
      const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
      if (listed.push({ title: attributes.name ?? '', id }) > relations.size) {
        throw damageError(name, 'it lists more sheets than it has');
      }
    },
  });
  const [stringsPath, stylesPath] = ['sharedStrings', 'styles'].map((kind) => pathOf(relations, kind));
  const shared: Shared = {
    strings: stringsPath ? await readStrings(archive, stringsPath) : [],
    styles: stylesPath ? await readStyles(archive, stylesPath) : [],
    isFrom1904,
    budget: { cells: MAX_CELLS, characters: MAX_UNPACKED_BYTES },
  };
  return listed.flatMap(({ title, id = '' }) => {
    const relation = relations.get(id);
    if (relation?.kind !== 'worksheet') return [];
    let grid: Promise<Grid> | undefined;
    const gridName = `${name}, sheet ${JSON.stringify(title)}`;
    return [{ title, read: () => (grid ??= readWorksheet(archive, relation.path, gridName, shared)) }];
  });
}

async function mainPart(archive: Archive): Promise<string> {
  const path = archive.has('_rels/.rels') ? pathOf(await relationsOf(archive, ''), 'officeDocument') : undefined;
  if (path && /workbook\d*\.xml$/i.test(path)) return path;
  let kind = 'a zip archive, but no workbook';
  if (path?.endsWith('.bin')) kind = 'a binary workbook (.xlsb)';
  else if (archive.has('content.xml')) kind = 'an OpenDocument file';
  throw fileError(archive.name, `is ${kind}; save the sheets as .xlsx or CSV`);
}

async function relationsOf(archive: Archive, part: string): Promise<Map<string, Relation>> {
  const folder = posix.dirname(part);
  const relations = new Map<string, Relation>();
  await archive.walk(posix.join(folder, '_rels', `${posix.basename(part)}.rels`), {
    open(element, { Id = '', Type = '', Target = '' }) {
      if (element !== 'Relationship') return;
      relations.set(Id, { kind: posix.basename(Type), path: posix.resolve('/', folder, Target).slice(1) });
      if (relations.size > MAX_PARTS) throw limitError(archive.name, `${MAX_PARTS} parts`);
    },
  });
  return relations;
}

function pathOf(relations: ReadonlyMap<string, Relation>, kind: string): string | undefined {
  return [...relations.values()].find((relation) => relation.kind === kind)?.path;
}

async function readStrings(archive: Archive, path: string): Promise<(Cell | undefined)[]> {
  const strings: (Cell | undefined)[] = [];
  const rich = new RichText();
  await archive.walk(path, {
    close(element, text, parent) {
      rich.add(element, text, parent);
      if (element === 'si' && strings.push(textCell(rich.take())) > MAX_CELLS)
        throw limitError(archive.name, `${MAX_CELLS} cells`);
    },
  });
  return strings;
}
