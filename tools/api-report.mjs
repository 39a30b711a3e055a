// Compares what the package in the current folder exports with the reports in api/. With --write, refreshes them instead.
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { CompilerState, Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import ts from 'typescript';
import { modelsReport } from './api-models.mjs';

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.values(exports).flatMap(({ types }) => (types ? resolve(types) : []));
const isWriting = process.argv.includes('--write');
const temporary = mkdtempSync(join(tmpdir(), 'holecheck-api-'));
const silent = { default: { logLevel: 'none' } };

/** A copy of an entry point without the built-in models, whose inferred types are no promise. */
function withoutModels(entry) {
  const copy = join(dirname(entry), `.${basename(entry)}`);
  writeFileSync(copy, readFileSync(entry, 'utf8').replace(/^export .* from '\.\.\/models\/.*\n/gm, ''));
  process.on('exit', () => rmSync(copy));
  return copy;
}

const copies = entries.map(withoutModels);
const configs = entries.map((entry, i) =>
  ExtractorConfig.prepare({
    packageJsonFullPath: resolve('package.json'),
    configObject: {
      projectFolder: resolve(),
      mainEntryPointFilePath: copies[i],
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: { compilerOptions: { module: 'nodenext', strict: true, types: [] }, files: copies },
      },
      apiReport: {
        enabled: true,
        reportFileName: basename(entry, '.d.ts'),
        reportFolder: temporary,
        reportTempFolder: temporary,
        // A type that has no exported name is promised by its shape, where an export takes or returns it.
        includeForgottenExports: true,
      },
      messages: { extractorMessageReporting: silent, tsdocMessageReporting: silent },
    },
  }),
);

/** An incremental build orders inferred members and unions otherwise than a clean one. Each stays within its own type. */
function canonical(node) {
  const parts = node.getChildren().map(canonical);
  if (parts.length === 0) return node.getText();
  const isUnordered =
    node.kind === ts.SyntaxKind.SyntaxList && [ts.isUnionTypeNode, ts.isTypeLiteralNode].some((is) => is(node.parent));
  return (isUnordered ? parts.sort() : parts).join(' ');
}

function meaningOf(report) {
  const code = /^```ts$(.*)^```$/ms.exec(report)?.[1];
  return code ? canonical(ts.createSourceFile('api.d.ts', code, ts.ScriptTarget.Latest, true)) : report;
}

function compare(name, report) {
  const path = `api/${name}`;
  if (existsSync(path) && meaningOf(readFileSync(path, 'utf8')) === meaningOf(report)) return;
  if (isWriting) writeFileSync(path, report);
  else process.exitCode = 1;
  console.error(
    isWriting ? `Wrote ${path}` : `${path} is stale. Run \`npm run generate api\`, and review what changes.`,
  );
}

mkdirSync('api', { recursive: true });
const compilerState = CompilerState.create(configs[0], { additionalEntryPoints: copies });
const messageCallback = (message) => {
  message.handled = message.logLevel !== 'error';
};
for (const config of configs) {
  const { errorCount } = Extractor.invoke(config, { compilerState, localBuild: true, messageCallback });
  if (errorCount > 0) process.exitCode = 1;
  const report = readFileSync(config.reportFilePath, 'utf8');
  // These remarks say only whether a name has a comment.
  compare(basename(config.reportFilePath), report.replace(/^ *\/\/ (@public|\(undocumented\)).*\n/gm, ''));
}
compare('models.api.md', modelsReport(entries[0]));
rmSync(temporary, { recursive: true });
