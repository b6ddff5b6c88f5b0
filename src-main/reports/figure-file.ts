// A figure's SVG as a file of any format. Its size is in points.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { buffer } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import PDFDocument from 'pdfkit';
import drawSvg from 'svg-to-pdfkit';
import type { FigureFormat } from '../../src-shared/api/statistics.ts';
import { fontFile } from './typesetter.ts';

const DOTS_PER_INCH = 300;
/** The signature and the header, which a PNG begins with. */
const PNG_HEAD_BYTES = 33;

let loading: Promise<void> | undefined;

export function sizeOfSvg(svg: string): [widthPt: number, heightPt: number] {
  return /viewBox="0 0 ([\d.]+) ([\d.]+)"/.exec(svg)!.slice(1).map(Number) as [number, number];
}

/** The chunk that tells a program how large to print it. */
function resolutionChunk(): Buffer {
  const chunk = Buffer.alloc(21);
  chunk.writeUInt32BE(9);
  chunk.write('pHYs', 4);
  for (const at of [8, 12]) chunk.writeUInt32BE(Math.round(DOTS_PER_INCH / 0.0254), at);
  chunk[16] = 1;
  chunk.writeUInt32BE(crc32(chunk.subarray(4, 17)), 17);
  return chunk;
}

async function pngOf(svg: string): Promise<Uint8Array> {
  await (loading ??= initWasm(
    readFileSync(createRequire(import.meta.url).resolve('@resvg/resvg-wasm/index_bg.wasm')),
  ));
  const png = new Resvg(svg, {
    fitTo: { mode: 'width', value: Math.round((sizeOfSvg(svg)[0] / 72) * DOTS_PER_INCH) },
    background: 'white',
    font: { fontBuffers: [fontFile(''), fontFile('-Bold')], defaultFontFamily: 'DejaVu Sans Condensed' },
  })
    .render()
    .asPng();
  return Buffer.concat([png.subarray(0, PNG_HEAD_BYTES), resolutionChunk(), png.subarray(PNG_HEAD_BYTES)]);
}

function pdfOf(svg: string): Promise<Uint8Array> {
  const [width, height] = sizeOfSvg(svg);
  const doc = new PDFDocument({ size: [width, height], margin: 0 })
    .registerFont('regular', fontFile(''))
    .registerFont('bold', fontFile('-Bold'));
  // A figure holds no picture, so none is ever read from the disk.
  drawSvg(doc, svg, 0, 0, {
    width,
    height,
    fontCallback: (_family, isBold) => (isBold ? 'bold' : 'regular'),
    imageCallback: () => '',
  });
  doc.end();
  return buffer(doc);
}

export async function figureFile(svg: string, format: FigureFormat): Promise<Uint8Array> {
  return format === 'svg' ? Buffer.from(svg) : format === 'pdf' ? pdfOf(svg) : pngOf(svg);
}
