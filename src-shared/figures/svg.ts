// A drawing as a file for a paper: black on white, whatever the window's theme.
import type { Worded } from '../messages/wording.ts';
import { INKS, type Drawing } from '../reports/drawing.ts';

const escaped = (text: string): string =>
  text.replace(/\p{Cc}/gu, ' ').replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
const rounded = (value: number): number => Number(value.toFixed(2));

function elementOf(shape: Worded<Drawing>['shapes'][number]): string {
  const colour = INKS[shape.ink];
  if (shape.kind === 'dot')
    return `<circle cx="${rounded(shape.x)}" cy="${rounded(shape.y)}" r="${shape.radius}" fill="${colour}"/>`;
  if (shape.kind === 'line')
    return `<polyline points="${shape.points.map((point) => point.map(rounded).join()).join(' ')}" fill="none" stroke="${colour}" stroke-width="${shape.width}" stroke-linejoin="round"${shape.dash ? ` stroke-dasharray="${shape.dash.join(' ')}"` : ''}/>`;
  // Word and Inkscape ignore `dominant-baseline`.
  return `<text transform="translate(${rounded(shape.x)} ${rounded(shape.y)})${shape.isUpright ? ' rotate(-90)' : ''}" y="${rounded(0.35 * shape.size)}" fill="${colour}" font-size="${shape.size}" text-anchor="${shape.anchor}">${escaped(shape.text)}</text>`;
}

export function svgOf(title: string, { width, height, shapes }: Worded<Drawing>): string {
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}pt" height="${height}pt" viewBox="0 0 ${width} ${height}" font-family="Inter, Helvetica, Arial, sans-serif">`,
    `<title>${escaped(title)}</title>`,
    `<rect width="${width}" height="${height}" fill="#ffffff"/>`,
    ...shapes.map(elementOf),
    '</svg>\n',
  ].join('\n');
}
