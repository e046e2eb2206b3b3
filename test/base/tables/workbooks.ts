import { strToU8, zipSync } from "fflate";

const RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/** `{ xml }` is what follows a cell's address in its tag. */
type Cell = string | number | null | { xml: string };

function cellXml(cell: Cell, address: string) {
  if (cell === null) return "";
  if (typeof cell === "object") return `<c r="${address}"${cell.xml}</c>`;
  if (typeof cell === "number") return `<c r="${address}"><v>${cell}</v></c>`;
  return `<c r="${address}" t="inlineStr"><is><t>${cell}</t></is></c>`;
}

/** An .xlsx file of these sheets. `ending` goes after each one's cells. */
export function workbook(sheets: Record<string, Cell[][]>, ending = "") {
  const names = Object.keys(sheets);
  const tabs = names.map((name, index) => `<sheet name="${name}" sheetId="${index + 1}" r:id="s${index}"/>`);
  const links = names.map(
    (_, index) => `<Relationship Id="s${index}" Type="${RELATIONSHIPS}/worksheet" Target="worksheets/${index}.xml"/>`,
  );
  const parts = {
    "xl/workbook.xml": `<workbook xmlns:r="${RELATIONSHIPS}"><sheets>${tabs.join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${links.join("")}</Relationships>`,
  };
  for (const [index, name] of names.entries()) {
    const rows = sheets[name].map((cells, row) => {
      const content = cells.map((cell, column) => cellXml(cell, `${String.fromCharCode(65 + column)}${row + 1}`));
      return `<row r="${row + 1}">${content.join("")}</row>`;
    });
    parts[`xl/worksheets/${index}.xml`] = `<worksheet><sheetData>${rows.join("")}</sheetData>${ending}</worksheet>`;
  }
  const files = Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)]);
  return zipSync(Object.fromEntries(files), { level: 0, mtime: "2020-01-01" });
}
