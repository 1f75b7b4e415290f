import type { Repair } from '../../src/edits/edits.ts';
import { needsContextualType, styleOf } from '../../src/edits/style.ts';
import type { Prop } from '../../src/model/react/elements.ts';
import type { Provider } from '../../src/model/react/providers.ts';
import type { Site } from '../../src/model/values/frame.ts';
import { isCallValue } from '../../src/model/values/values.ts';
import { typeArgumentsOf } from '../../src/syntax/annotations.ts';
import { isFunction, isOfType, unwrap, type Node } from '../../src/syntax/ast.ts';
import { refreshesAConsumer } from './consumers.ts';
import { Drafts } from './repair-drafts.ts';
import { Memoiser } from './repair-memoiser.ts';
import type { UnstableValue } from './unstable-values.ts';

/** Wraps a context value in `useMemo`, and whatever it depends on that would defeat the memo. */
export function contextValueRepair(unstable: UnstableValue): Repair | undefined {
  const { owner, prop, provider } = unstable;
  if (prop.frame !== owner || owner.unit.node.parent?.type === 'MethodDefinition') return undefined;
  const drafts = new Drafts();
  const memoiser = new Memoiser(owner, drafts);
  if (!memoiser.keep(prop.given, typeFor(prop, provider)) || memoiser.isSweeping) return undefined;
  if (refreshesAConsumer(unstable)) return undefined;
  memoiser.finish();
  return drafts.toRepair(owner.file);
}

/** The type that the value had from its place, if it needs it spelt out: literals widen, and parameters lose theirs. */
function typeFor({ tag, name, given, frame }: Prop, provider: Provider): string | undefined {
  const { file } = frame;
  const { isTypeScript, quote: mark } = styleOf(file);
  if (!isTypeScript || !needsType({ node: given, frame })) return undefined;
  if (provider.tag !== tag) return `React.ComponentProps<typeof ${file.textOf(tag)}>[${mark}${name}${mark}]`;

  const { context } = provider;
  const [declared] = isCallValue(context) && context.frame.file === file ? typeArgumentsOf(context.node) : [];
  const parts = (declared?.type === 'TSUnionType' ? declared.types : [declared]).filter(
    (part) => !part || !isOfType(part, 'TSNullKeyword', 'TSUndefinedKeyword'),
  );
  if (parts.length === 1 && parts[0]?.type === 'TSTypeReference') return file.textOf(parts[0]);
  const whole = `React.ContextType<typeof ${file.textOf(tag.type === 'JSXMemberExpression' && tag.property.name === 'Provider' ? tag.object : tag)}>`;
  return declared?.type === 'TSUnionType' ? `NonNullable<${whole}>` : whole;
}

function needsType({ node, frame }: Site): boolean {
  const bare = unwrap(node);
  if (isFunction(bare)) return needsContextualType(bare, frame.file);
  if (bare.type === 'ObjectExpression')
    return bare.properties.some((part) => part.type === 'Property' && needsType({ node: part.value, frame }));
  if (bare.type === 'ConditionalExpression')
    return [bare.consequent, bare.alternate].some((branch) => needsType({ node: branch, frame }));
  if (bare.type === 'LogicalExpression') return needsType({ node: bare.right, frame });
  if (bare.type !== 'Identifier') return isOfType(bare, 'Literal', 'TemplateLiteral', 'ArrayExpression');
  const declarator = frame.file.scopes.bindingOf(bare)?.id.parent;
  const init = declarator?.type === 'VariableDeclarator' && !declarator.id.typeAnnotation && declarator.init;
  return (
    Boolean(init) &&
    isOfType(init as Node, 'Literal', 'ConditionalExpression') &&
    needsType({ node: init as Node, frame })
  );
}
