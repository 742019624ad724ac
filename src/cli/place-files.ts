import { HubhopError, messageOf } from '../core/errors.js';

/** Splits at the separators that are outside quotes. */
function cellsOf(line: string, separator: string): string[] {
  return line
    .split(new RegExp(`${separator}(?=(?:[^"]*"[^"]*")*[^"]*$)`))
    .map((cell) => cell.replaceAll('"', '').trim());
}

/** If `header` names a latitude and a longitude column, a function that gives a row's `lat,lon`. */
function columnPicker(header: string): ((row: string) => string) | undefined {
  const separator = /[;\t]/.exec(header)?.[0] ?? ',';
  const names = cellsOf(header, separator);
  const columns = [/^lat(itude)?$/i, /^(lon|lng|longitude)$/i].map((name) =>
    names.findIndex((cell) => name.test(cell)),
  );
  if (columns.includes(-1)) return undefined;
  // A comma inside a cell is a decimal comma.
  return (row) => columns.map((column) => cellsOf(row, separator)[column]?.replace(',', '.')).join(',');
}

/** Reads a file with a place on each line, or a CSV file with `lat` and `lon` columns. */
export async function readPlaces<Place>(path: string, parse: (text: string) => Place): Promise<Place[]> {
  const { textChunks } = await import('../road/input/files.js');
  let text = '';
  for await (const chunk of textChunks(path, false)) text += chunk;
  const lines = [...text.split(/\r\n?|\n/).entries()].filter(([, line]) => /[^\s,;]/.test(line));
  const pick = lines.length > 0 ? columnPicker(lines[0][1]) : undefined;
  return lines.slice(pick ? 1 : 0).map(([index, line]) => {
    try {
      return parse(pick?.(line) ?? line);
    } catch (error) {
      throw new HubhopError('bad-input', `${path}, line ${index + 1}: ${messageOf(error)}`);
    }
  });
}
