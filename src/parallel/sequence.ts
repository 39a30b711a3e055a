// Makes an audit's searches on several lanes, and files their outcomes in order.
import { type Audit, type Filing, WINDOW } from './audit.js';

export interface Pace {
  readonly lanes: number;
  /** A search that ends after this was cut, and is thrown away with all behind it. */
  readonly signal: AbortSignal;
  /** Whether the sequence ends after the searches so far. */
  isEnough(): boolean;
  onFiled(): void;
}

export async function runSequence(audit: Audit, { lanes, signal, isEnough, onFiled }: Pace): Promise<void> {
  const ended = new Promise<undefined>((resolve) => signal.addEventListener('abort', () => resolve(undefined)));
  const waiting: (() => void)[] = [];
  let free = lanes;

  async function inLane(search: () => Promise<Filing>): Promise<Filing | undefined> {
    if (free === 0) await new Promise<void>((resolve) => waiting.push(resolve));
    else free--;
    try {
      return signal.aborted ? undefined : await search();
    } catch (error) {
      return () => {
        throw error;
      };
    } finally {
      if (waiting.length > 0) waiting.shift()!();
      else free++;
    }
  }

  const underWay: Promise<Filing | undefined>[] = [];
  while (!signal.aborted && !isEnough()) {
    while (underWay.length < WINDOW) {
      const search = audit.next();
      if (!search) break;
      underWay.push(inLane(search));
    }
    const file = await Promise.race([underWay.shift(), ended]);
    if (!file || signal.aborted) return;
    file();
    audit.searches++;
    onFiled();
  }
}
