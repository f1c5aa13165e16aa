import * as Plot from '@observablehq/plot';
import { decode } from 'fast-png';
import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { expect, test } from 'vitest';
import { encodeFigure } from './figure-file.node.ts';
import { legend } from './figure.ts';
import { drawPlot } from './frame.ts';

const NAME = '<img src=x> & "Müller"';

function figureOf(marks) {
  return { name: 'test', width: 192, height: 96, draw: (look) => drawPlot(look, NAME, { marginTop: 30, marks }) };
}

test('a saved SVG is well-formed, and a name in it stays text', async () => {
  const bytes = await encodeFigure(figureOf(legend([{ name: NAME, color: '#f00' }], 150).marks), 'svg');
  const svg = new TextDecoder().decode(bytes);
  expect(XMLValidator.validate(svg)).toBe(true);
  expect(svg).not.toContain('<img');
  expect(JSON.stringify(new XMLParser({ htmlEntities: true }).parse(svg))).toContain(JSON.stringify(NAME));
});

test('a saved PNG has 300 pixels to the inch, and its text is drawn', async () => {
  const inked = async (marks) => {
    const { width, data, resolution } = decode(await encodeFigure(figureOf(marks), 'png'), { checkCrc: true });
    expect(resolution).toEqual({ x: 11_811, y: 11_811, unit: 1 });
    expect(width).toBe(600);
    return data.filter((value) => value < 128).length;
  };
  expect(await inked([])).toBe(0);
  expect(await inked([Plot.text(['Müller'], { frameAnchor: 'middle' })])).toBeGreaterThan(500);
});
