// `npm run typecheck` covers the source alone, so the compiler is run here on what users write.
import { expect } from 'chai';
import ts from 'typescript';

describe('the types', () => {
  it('flow from the schema to every adapter, and refuse what is wrong', function () {
    this.timeout(120_000);
    const program = ts.createProgram(['test/support/typed-use.ts'], {
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      target: ts.ScriptTarget.ESNext,
      module: ts.ModuleKind.NodeNext,
      types: ['node'],
    });
    const problems = program.getSemanticDiagnostics(program.getSourceFile('test/support/typed-use.ts'));
    const where = ({ file, start }) => file.getLineAndCharacterOfPosition(start).line + 1;
    expect(problems.map((d) => `${where(d)}: ${ts.flattenDiagnosticMessageText(d.messageText, '\n')}`)).to.deep.equal(
      [],
    );
  });
});
