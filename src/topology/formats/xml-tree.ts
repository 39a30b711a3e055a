import { parseXml, XmlElement, XmlError } from '@rgrove/parse-xml';
import { LIMITS, type Source } from '../source.js';

export function rootOf(source: Source): XmlElement {
  const { text } = source;
  const entity = text.indexOf('<!ENTITY');
  if (entity >= 0) source.fail(source.lineAt(entity), 'the file defines XML entities, which are never expanded');
  // The parser recurses and keeps every element, so the limits come first.
  let [depth, tags] = [0, 0];
  for (const match of text.matchAll(/<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|<\/|\/>|<(?![!?])/gs)) {
    if (match[0].length > 2) continue;
    depth += match[0] === '<' ? 1 : -1;
    if (depth > LIMITS.nesting) source.limit('nesting', depth, source.lineAt(match.index));
    source.limit('items', ++tags, undefined);
  }
  try {
    // Blank lines before the declaration are common and not legal. Blanking it out keeps every offset.
    const lenient = text.replace(/^\s*<\?xml[^>]*\?>/, (declaration) => declaration.replace(/[^\n]/g, ' '));
    return parseXml(lenient, { includeOffsets: true }).root!;
  } catch (error) {
    if (error instanceof RangeError) source.limit('nesting', Infinity, undefined);
    if (!(error instanceof XmlError)) throw error;
    const cause = error.message.split(' (line ')[0]!.slice(0, 200);
    return source.fail(error.line, `this XML is damaged or cut off: ${cause}`);
  }
}

export function lineOf(source: Source, element: XmlElement): number {
  return source.lineAt(element.start);
}

export function nameOf(element: XmlElement): string {
  return element.name.slice(element.name.indexOf(':') + 1).toLowerCase();
}

export function childrenOf(element: XmlElement, name?: string): XmlElement[] {
  const elements = element.children.filter((child) => child instanceof XmlElement);
  return name === undefined ? elements : elements.filter((child) => nameOf(child) === name);
}

/** In any letter case. */
export function attributeOf({ attributes }: XmlElement, name: string): string | undefined {
  return attributes[name] ?? attributes[Object.keys(attributes).find((key) => key.toLowerCase() === name) ?? name];
}
