import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import ts from 'typescript';
import { root } from '../../scripts/support/paths.mjs';

const entry = join(root, 'src', 'index.ts');

/** A type written out in full, so that it means the same whatever becomes of the source. */
function spell(checker: ts.TypeChecker, type: ts.Type, names: Map<ts.Type, string>, isTop = false): string {
  const inner = (part: ts.Type) => spell(checker, part, names);
  const typeOf = (symbol: ts.Symbol) => inner(checker.getTypeOfSymbol(symbol));
  if (!isTop && names.has(type)) return names.get(type)!;
  if (type.isUnion()) return type.types.map(inner).join(' | ').replace('false | true', 'boolean');
  if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return checker.typeToString(type);
  const parts = () => checker.getTypeArguments(type as ts.TypeReference).map(inner);
  if (checker.isTupleType(type)) return `[${parts().join(', ')}]`;
  if (checker.isArrayType(type)) return `${type.symbol.name === 'Array' ? '' : 'readonly '}(${parts()[0]})[]`;
  if (type.symbol?.name === 'Promise') return `Promise<${parts()[0]}>`;
  const [call] = type.getCallSignatures();
  if (call) {
    const parameters = call.parameters.map((symbol) => {
      const isOptional = checker.isOptionalParameter(symbol.valueDeclaration as ts.ParameterDeclaration);
      return `${symbol.name}${isOptional ? '?' : ''}: ${typeOf(symbol)}`;
    });
    return `(${parameters.join(', ')}) => ${inner(call.getReturnType())}`;
  }
  const fields = type.getProperties().map((symbol) => {
    const isOptional = symbol.flags & ts.SymbolFlags.Optional;
    return `${JSON.stringify(symbol.name)}${isOptional ? '?' : ''}: ${typeOf(symbol).replace(/^undefined \| /, '')}`;
  });
  return `{\n${fields.join(';\n')}\n}`;
}

/** A module with the library's types as they are now, which compiles only while the library still serves them. */
export async function librarySnapshot(): Promise<string> {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const program = ts.createProgram([entry], ts.convertCompilerOptionsFromJson(config.compilerOptions, root).options);
  const checker = program.getTypeChecker();
  const exported = checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)!)!)
    .map((own) => {
      const symbol = own.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(own) : own;
      const isValue = Boolean(symbol.flags & ts.SymbolFlags.Value);
      const type = isValue ? checker.getTypeOfSymbol(symbol) : checker.getDeclaredTypeOfSymbol(symbol);
      return { name: own.name, type, now: `${isValue ? 'typeof ' : ''}library.${own.name}` };
    });
  const names = new Map(exported.map(({ type, name }) => [type, name]));
  const text = `// The library as this release gave it. The type check fails here if an export or a field is removed or narrowed.
import type * as library from '../../../src/index.ts';
import type { Fields, Serves } from '../../check/fields.ts';

${exported.map(({ name, type }) => `type ${name} = ${spell(checker, type, names, true)};`).join('\n\n')}

export type Kept = [
${exported
  .map(({ name, now }) => {
    const asValue = now.startsWith('typeof') ? `Serves<${now}, ${name}>,\n` : '';
    return `${asValue}Serves<Fields<${name}>, Fields<${now}>>,`;
  })
  .join('\n')}
];
`;
  return format(text, { ...(await resolveConfig(entry)), parser: 'typescript' });
}
