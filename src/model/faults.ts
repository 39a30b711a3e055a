// Faults in what a model declares.
import { unknownName } from '../support/suggest.js';
import { ModelError } from './model-error.js';

export function fault(id: string, message: string): ModelError {
  return new ModelError('definition', `${id}: ${message}`);
}

export function rejectUnknown(id: string, what: string, name: string, known: readonly string[]): void {
  if (!known.includes(name)) throw fault(id, unknownName(what, String(name), known));
}

/** Users' files are loaded without a type check, and a misspelt key must not be ignored. */
export function rejectUnknownKeys(id: string, object: object, known: readonly string[]): void {
  for (const key of Object.keys(object)) rejectUnknown(id, 'key', key, known);
}
