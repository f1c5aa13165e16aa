import type { Table } from '../../core/table.ts';
import { fileNamePart } from '../../core/words.ts';
import { encodeCsv } from '../../formats/tables/write-csv.ts';
import { type Figure, figureSvg, pngScale } from '../../plots/figure.ts';
import { withResolution } from '../../plots/png-resolution.ts';
import { download } from '../ui/download.ts';

export async function saveTable(table: Table, format: 'csv' | 'xlsx'): Promise<void> {
  const bytes =
    format === 'csv'
      ? encodeCsv(table)
      : await (await import('../../formats/tables/write-xlsx.ts')).encodeXlsx([table]);
  download(`${fileNamePart(table.name)}.${format}`, bytes);
}

async function toPng(svg: Blob, figure: Figure): Promise<Blob> {
  const image = new Image();
  image.src = URL.createObjectURL(svg);
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const [width, height] = [figure.width, figure.height].map((side) => Math.round(side * pngScale(figure)));
  const canvas = new OffscreenCanvas(width, height);
  canvas.getContext('2d')?.drawImage(image, 0, 0, width, height);
  return canvas.convertToBlob();
}

export async function figureBytes(figure: Figure, format: 'svg' | 'png'): Promise<Uint8Array> {
  const svg = figureSvg(figure, document);
  if (format === 'svg') return new TextEncoder().encode(svg);
  const png = await toPng(new Blob([svg], { type: 'image/svg+xml' }), figure);
  return withResolution(new Uint8Array(await png.arrayBuffer()), 96 * pngScale(figure));
}

export async function saveFigure(figure: Figure, format: 'svg' | 'png'): Promise<void> {
  download(`${fileNamePart(figure.name)}.${format}`, await figureBytes(figure, format));
}
