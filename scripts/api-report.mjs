// Compares what the package exports with the reports in api/. With --write, refreshes them instead.
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CompilerState, Extractor, ExtractorConfig } from '@microsoft/api-extractor';

const at = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const { exports } = JSON.parse(readFileSync(at('package.json'), 'utf8'));
const entries = Object.values(exports).flatMap(({ types }) => (types ? at(types) : []));
const isWriting = process.argv.includes('--write');
const temporary = mkdtempSync(join(tmpdir(), 'holecheck-api-'));
const silent = { default: { logLevel: 'none' } };

const configs = entries.map((entry) =>
  ExtractorConfig.prepare({
    packageJsonFullPath: at('package.json'),
    configObject: {
      projectFolder: at(''),
      mainEntryPointFilePath: entry,
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: { compilerOptions: { module: 'nodenext', strict: true, types: ['node'] }, files: entries },
      },
      apiReport: {
        enabled: true,
        reportFileName: basename(entry, '.d.ts'),
        reportFolder: at('api'),
        reportTempFolder: temporary,
        // A type that has no exported name is still part of the promise.
        includeForgottenExports: true,
      },
      messages: { extractorMessageReporting: silent, tsdocMessageReporting: silent },
    },
  }),
);

/** An incremental build lists members and unions in another order than a clean one. */
const unordered = (file) =>
  readFileSync(file, 'utf8')
    .split('\n')
    .map((line) =>
      line
        .split(/: | \| |;/)
        .sort()
        .join(),
    )
    .sort()
    .join('\n');

mkdirSync(at('api'), { recursive: true });
const compilerState = CompilerState.create(configs[0], { additionalEntryPoints: entries });
const messageCallback = (message) => {
  message.handled = message.logLevel !== 'error';
};
for (const config of configs) {
  const { errorCount, apiReportChanged } = Extractor.invoke(config, {
    compilerState,
    localBuild: isWriting,
    messageCallback,
  });
  const report = `api/${basename(config.reportFilePath)}`;
  const isStale =
    apiReportChanged && (isWriting || unordered(config.reportFilePath) !== unordered(config.reportTempFilePath));
  if (isStale)
    console.error(
      isWriting ? `Wrote ${report}` : `${report} is stale. Run \`npm run generate api\`, and review what changes.`,
    );
  if (errorCount > 0 || (isStale && !isWriting)) process.exitCode = 1;
}
rmSync(temporary, { recursive: true });
