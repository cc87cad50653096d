/** The exports of every entry point, with the members of each exported type, as the compiler sees them. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';

const ROOT = join(import.meta.dirname, '../..');

function entryPoints(): { name: string; file: string }[] {
  const manifest: { exports: Record<string, string> } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  return Object.entries(manifest.exports)
    .filter(([, target]) => target.endsWith('.js'))
    .map(([path, target]) => ({
      name: path.replace('.', 'millrace'),
      file: join(ROOT, target.replace('dist', 'src').replace(/\.js$/, '.ts')),
    }));
}

function compile(files: string[]): ts.Program {
  const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.json'), ts.sys.readFile);
  return ts.createProgram(files, ts.parseJsonConfigFileContent(config, ts.sys, ROOT).options);
}

/** Not private, not keyed by a symbol, and not inherited from another's type such as `Error`. */
function isPromised(member: ts.Symbol): boolean {
  const declaration = member.declarations?.[0];
  if (!declaration || /^(#|__)/.test(member.name)) return false;
  const isHidden = ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier;
  return !isHidden && !declaration.getSourceFile().fileName.includes('/node_modules/');
}

function describeExport(checker: ts.TypeChecker, exported: ts.Symbol): string[] {
  const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
  const isValue = symbol.flags & ts.SymbolFlags.Value && !exported.declarations?.some(ts.isTypeOnlyExportDeclaration);
  const members =
    symbol.flags & ts.SymbolFlags.Type ? checker.getDeclaredTypeOfSymbol(symbol).getApparentProperties() : [];
  return [
    `${isValue ? 'value' : 'type'} ${exported.name}`,
    ...members.filter(isPromised).map((member) => `type ${exported.name}.${member.name}`),
  ];
}

export function listExports(): string[] {
  const entries = entryPoints();
  const program = compile(entries.map(({ file }) => file));
  const checker = program.getTypeChecker();
  return entries.flatMap(({ name, file }) => {
    const source = program.getSourceFile(file);
    const module = source && checker.getSymbolAtLocation(source);
    const exports = module ? checker.getExportsOfModule(module) : [];
    return exports.flatMap((symbol) => describeExport(checker, symbol)).map((line) => `export ${name}: ${line}`);
  });
}
