// The process that runs an implementation. See docs/drivers.md.
import { join } from 'node:path';
import { LineProcess, quoted } from '../external/line-process.js';
import { compiled, SOURCES } from '../external/ns3-build.js';
import type { Budget } from '../search/budget.js';
import { HolecheckError, UsageError } from '../support/errors.js';
import { readText } from '../support/files.js';
import { protocolWord } from './wire.js';

const VERSION = 1;
const DEFAULT_TIMEOUT = 10;
const STOCK_DRIVER = join(SOURCES, 'stock.cc');
const BUILD = {
  what: 'the driver',
  flags: ['-O0', '-fno-access-control'],
  alternative: 'For another implementation, give --driver.',
};

export interface DriverOptions {
  /** A shell command, or a C++ file to be compiled against ns-3. Default: stock ns-3. */
  readonly driver?: string;
  /** Seconds that the driver may take for one answer. Default 10. */
  readonly driverTimeout?: number;
  readonly onWarning?: (warning: string) => void;
}

export const DRIVER_KEYS = ['driver', 'driverTimeout'];

export function rejectBadDriver({ driver, driverTimeout = DEFAULT_TIMEOUT }: DriverOptions): void {
  if (driver?.trim() === '') throw new UsageError('the driver is a command or a C++ file, and cannot be empty.');
  if (!(driverTimeout > 0 && driverTimeout <= 86_400))
    throw new UsageError(`the driver's timeout must be above 0 and at most 86400 seconds, not ${driverTimeout}.`);
}

/** The driver does not run this protocol, or not with these parameters. */
export class Unsupported extends HolecheckError {
  constructor(label: string, reason: string) {
    super('driver-unsupported', `the driver ${label} cannot do this: ${reason}.`);
  }
}

/** The protocol that a source file serves, where its text leaves no doubt. */
function servedBy(source: string): string | undefined {
  const calls = readText(source)
    .split(/\bserve\s*</)
    .slice(1);
  return calls.length === 1 ? /^[\w:\s]+>\s*\(\s*"([^"\\]+)"\s*\)/.exec(calls[0]!)?.[1] : undefined;
}

export class Driver extends LineProcess {
  /** What it calls itself. */
  name = 'the driver';
  declare budget: Budget | undefined;

  /** `protocol` is the id of the model that it is to run. */
  static async open(
    protocol: string,
    { driver = STOCK_DRIVER, driverTimeout = DEFAULT_TIMEOUT, onWarning }: DriverOptions,
  ): Promise<Driver> {
    const label = driver === STOCK_DRIVER ? 'for ns-3' : quoted(driver);
    const isSource = /\.(cc|cpp|cxx)$/i.test(driver) && (driver === STOCK_DRIVER || !/\s/.test(driver));
    // It would say so itself, but only after it has been compiled.
    const served = isSource && servedBy(driver);
    if (served && served !== protocolWord(protocol)) throw new Unsupported(label, `it runs ${served}, not ${protocol}`);
    const command = isSource ? await compiled({ ...BUILD, source: driver }, onWarning) : driver;
    const opened = new Driver({ code: 'driver', label, command, isShellCommand: !isSource, timeout: driverTimeout });
    const greeting = await opened.line(() => 'at its start');
    const [, version, name] = /^holecheck-driver (\d+) (.+)$/.exec(greeting) ?? [];
    if (!name) throw opened.fault(`began with ${quoted(greeting)}, and not with "holecheck-driver ${VERSION} NAME"`);
    if (Number(version) !== VERSION)
      throw opened.fault(`speaks version ${version} of the line protocol, and holecheck version ${VERSION}`);
    opened.name = name;
    return opened;
  }

  override ask(command: string, isKnown: (line: string) => boolean): Promise<string[]> {
    return super.ask(command, (line) => {
      if (line.startsWith('unsupported ')) throw new Unsupported(this.launch.label, line.slice('unsupported '.length));
      return isKnown(line);
    });
  }
}
