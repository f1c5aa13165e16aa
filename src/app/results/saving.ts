import type { Table } from '../../core/table.ts';
import { fileNamePart } from '../../core/words.ts';
import { encodeCsv } from '../../formats/tables/write-csv.ts';
import { type Figure, figureSvg, pngScale } from '../../plots/figure.ts';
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

export async function saveFigure(figure: Figure, format: 'svg' | 'png'): Promise<void> {
  const svg = new Blob([figureSvg(figure, document)], { type: 'image/svg+xml' });
  download(`${fileNamePart(figure.name)}.${format}`, format === 'svg' ? svg : await toPng(svg, figure));
}
