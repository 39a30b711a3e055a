import { extname } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { simulate } from '../../commands/simulate.js';
import type { SimulateOptions } from '../../options/simulation/options.js';
import { PRESETS } from '../../options/simulation/presets.js';
import type { Plotted } from '../../report/simulation/plot.js';
import {
  PLOTTED,
  renderSimulation,
  SIMULATION_FORMATS,
  type SimulationFormat,
} from '../../report/simulation/render.js';
import { PROPAGATIONS, RADIOS } from '../../simulate/medium.js';
import type { SimulationReport } from '../../simulate/report.js';
import { UsageError } from '../../support/errors.js';
import { writeAtomically } from '../../support/files.js';
import {
  commaList,
  example,
  fileOptions,
  flow,
  jsonOption,
  matching,
  number,
  repeated,
  roleOption,
  setOption,
  workersOption,
} from '../options.js';
import { tryOutputs, withOutput, writeEach } from '../outcome.js';
import { EXIT, type Terminal } from '../terminal.js';
import { tuneCompiler } from '../tuning.js';

interface Flags extends SimulateOptions {
  readonly flow?: readonly (readonly [string, string])[];
  readonly json?: boolean;
  readonly format?: SimulationFormat;
  readonly metric?: Plotted;
  readonly out?: readonly { file: string; format: SimulationFormat }[];
}

const numbers = repeated((text) => commaList(text).map(number));

function area(text: string): number[] {
  const sides = text.split(/x/i).map(number);
  if (sides.length > 2) throw new InvalidArgumentError('Write it as WIDTHxHEIGHT.');
  return [sides[0]!, sides.at(-1)!];
}

function output(file: string): NonNullable<Flags['out']>[number][] {
  const ending = extname(file).slice(1).toLowerCase();
  const format = SIMULATION_FORMATS.find((each) => each === ({ txt: 'text', tex: 'latex' }[ending] ?? ending));
  if (!format) throw new InvalidArgumentError('Its name must end in .csv, .json, .svg, .tex or .txt.');
  return [{ file, format }];
}

function sweep(text: string, earlier: Record<string, string[]> = {}): Record<string, string[]> {
  const [name, values] = matching(/^([^=\s]+)\s*=\s*([^,].*)$/, 'NAME=V1,V2,...', text);
  return { ...earlier, [name!]: [...(Object.hasOwn(earlier, name!) ? earlier[name!]! : []), ...commaList(values!)] };
}

function describe(command: Command): void {
  command
    .description('measure delivery ratio, overhead and delay under mobility')
    .argument('[protocol...]', 'built-in ids, or .ts or .js files')
    .option('--preset <paper>', `a paper's experiment: ${Object.keys(PRESETS).join(', ')}`)
    .option(
      '--attacker <ids>',
      'ids or files to compare; none for honest nodes only; a+b for two kinds (default: classic)',
      repeated(commaList),
    )
    .option('--attackers <k,...>', 'how many attacker nodes (default: what the attacker needs)', numbers)
    .option(
      '--malicious <nodes>',
      'which nodes attack; 7@20-60 gives one its seconds (default: as marked, or M, or drawn)',
      repeated(commaList),
    );
  roleOption(setOption(command), 'placed at random; or NAME=grid:COUNT, or NAME=at:X,Y')
    .option('--movement <file>', 'a file of positions and moves, or a whole ns-2 scenario (default: random waypoint)')
    .option('--topology <network>', 'links that never change: a file, or links such as S-A,A-D,A-M');
  fileOptions(command)
    .option('--nodes <n,...>', 'random waypoint: how many nodes (default: 50)', numbers)
    .option('--area <WxH>', 'random waypoint: metres (default: 1000x1000)', area)
    .option('--speed <m/s,...>', 'random waypoint: the highest speed (default: 20)', numbers)
    .option('--pause <seconds,...>', 'random waypoint: the pause (default: 2)', numbers)
    .option('--traffic <file>', "an ns-2 traffic file (default: the scenario's flows, or S to D, or random flows)")
    .addOption(new Option('--flows <n>', 'how many random flows (default: 10)').argParser(number).conflicts('flow'))
    .option('--destinations <n>', 'how many different destinations the random flows have (default: one each)', number)
    .option('--flow <X:Y>', 'a flow between named nodes; may be repeated', repeated(flow))
    .option('--source <node>', 'the source of a single flow (default: S)')
    .option('--destination <node>', 'its destination (default: D)')
    .option('--rate <packets/s>', 'of each flow (default: 4)', number)
    .option('--packet-size <bytes>', 'of each packet (default: 512)', number)
    .addOption(
      new Option('--radio <kind>', "one shared channel (default), ns-3's 802.11b, or no collisions").choices(RADIOS),
    )
    .addOption(new Option('--propagation <model>', "on ns-3's radio (default: disc)").choices(PROPAGATIONS))
    .option('--pcap <folder>', "on ns-3's radio: save the frames of each run")
    .option('--radio-timeout <seconds>', 'how long ns-3 may take for one answer (default: 60)', number)
    .option('--bitrate <Mbit/s>', 'of the radio (default: 11)', number)
    .option('--jitter <ms>', 'the longest wait of a broadcast (default: 10)', number)
    .option('--queue <frames>', 'the length of a send queue (default: 100)', number)
    .option('--loss <p>', 'the chance that a receiver misses a frame (default: 0)', number)
    .option('--sign-ms <ms>', 'to make a signature (default: 0.5, on the ideal radio 0)', number)
    .option('--verify-ms <ms>', 'to check one (default: 1, on the ideal radio 0)', number)
    .option(
      '--sweep <name=v1,v2,...>',
      'values of a parameter, or of an option that takes a number; may be repeated',
      sweep,
    )
    .option('--duration <seconds>', 'simulated time (default: 100)', number)
    .option('--seed <n>', 'the first seed (default: 1)', number)
    .option('--seeds <n>', 'how many seeds to run, for confidence intervals (default: 1)', number);
  workersOption(command)
    .addOption(
      new Option('--format <format>', 'of standard output (default: text)')
        .choices(SIMULATION_FORMATS)
        .conflicts('json'),
    )
    .addOption(
      new Option('--metric <name>', 'what an SVG plots (default: deliveryRatio), or a LaTeX table shows').choices(
        PLOTTED,
      ),
    )
    .option('--out <file>', 'also write a .csv, .json, .svg, .tex or .txt file; may be repeated', repeated(output));
  example(
    jsonOption(command),
    'simulate aodv --attacker none --movement scen-50 --traffic cbr-50',
    'simulate aodv my-defence.ts --attackers 2 --speed 5,10,20 --seeds 10 --out delivery.svg',
    'simulate trust --attacker gray-hole --sweep credit=1,2,4,8 --seeds 5 --metric roc --out roc.svg',
    'simulate --preset risaodv --radio ns-3 --seeds 5 --out table.tex',
  );
}

export default function define(command: Command, terminal: Terminal): void {
  describe(command);
  command.action(async (protocols: string[], { json, format = 'text', metric, out = [], flow, ...options }: Flags) => {
    if (metric && ![format, ...out.map((each) => each.format)].some((each) => each === 'svg' || each === 'latex')) {
      throw new UsageError('--metric says what to plot, so it needs --format svg or --out with an .svg or .tex file.');
    }
    const inputs = [options.movement, options.traffic, options.topology as string | undefined];
    tryOutputs({ files: out.map(({ file }) => file), inputs });
    tuneCompiler('patience', 'shallowInlining');
    const onProgress: Flags['onProgress'] = ({ done, runs }) =>
      terminal.progress(() => `${Math.floor(done)} of ${runs} runs done, ${((100 * done) / runs).toFixed(0)}%`);
    const asked = { ...options, flows: flow ?? options.flows, ...terminal.hooks(), onProgress };
    await withOutput<SimulationReport>(
      (onPartial) => simulate(protocols, { ...asked, onPartial }),
      async (report) => {
        const render = (as: SimulationFormat): string =>
          renderSimulation(report, as, as === 'text' ? undefined : metric);
        const text = json ? '' : render(format);
        terminal.show(json, report, () => text);
        terminal.exitCode = report.complete ? EXIT.ok : EXIT.undecided;
        // A job that was cut short must not replace the files of one that was not.
        if (!report.complete && out.length > 0) terminal.tell('Some runs did not finish, so no file was written.');
        await writeEach(
          (report.complete ? out : []).map((each) => () => {
            writeAtomically(each.file, `${render(each.format)}\n`);
            terminal.tell(`Saved ${each.file}`);
          }),
        );
      },
    );
  });
}
