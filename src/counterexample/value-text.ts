/** A value whose nodes have their names, on one line. */
export function valueText(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(valueText).join(' ')}]`;
  if (typeof value !== 'object' || value === null) return String(value);
  if ('inAnyOrder' in value && Array.isArray(value.inAnyOrder)) return `{${value.inAnyOrder.map(valueText).join(' ')}}`;
  return `{${Object.entries(value)
    .map(([key, field]) => (field === true ? key : `${key}:${valueText(field)}`))
    .join(' ')}}`;
}
