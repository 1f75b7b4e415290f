const list = (items, description) => ({ type: 'array', items, description });
const text = (description, pattern) => ({ type: 'string', description, pattern });
const oneOrMore = (description) => ({ description, anyOf: [text(), list(text())] });
const record = (properties, required) => ({ type: 'object', properties, required, additionalProperties: false });

const LEVEL = { enum: ['off', 'warn', 'error'] };
const FUNCTION_NAME = String.raw`^[\w$]+(\.[\w$]+)*$`;

/** The JSON schema of hook-pitfalls.config.json. */
export function configSchema(plugin) {
  const entries = Object.entries(plugin.rules).flatMap(([name, { meta }]) => {
    const withOptions = {
      type: 'array',
      items: [LEVEL, meta.schema[0] ?? record({})],
      minItems: 1,
      additionalItems: false,
    };
    return [
      [name, { description: meta.docs.description, anyOf: [LEVEL, withOptions] }],
      [`hook-pitfalls/${name}`, { $ref: `#/definitions/rules/properties/${name}` }],
    ];
  });
  const rules = { $ref: '#/definitions/rules' };
  const version = text(undefined, String.raw`^\d+(\.\d+){0,2}(-\S+)?$`);
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'hook-pitfalls.config.json',
    ...record({
      $schema: text(),
      extends: oneOrMore('Config files to start from: paths, or files in packages'),
      preset: { enum: ['recommended', 'strict'] },
      rules,
      overrides: list(
        record({ files: oneOrMore('In .gitignore syntax'), rules }, ['files', 'rules']),
        'Rules for some files',
      ),
      ignore: list(text(), 'Files to skip, in .gitignore syntax'),
      baseline: text('The file of accepted findings'),
      aliases: {
        type: 'object',
        additionalProperties: text(),
        description: 'Import prefixes, and the paths that they stand for',
      },
      effectHooks: list(text(undefined, String.raw`^use[A-Z0-9]\w*$`), 'Hooks that behave like useEffect'),
      stableHooks: list(
        text(undefined, String.raw`^use[A-Z0-9]\w*(\(\)(\.[\w$]+)*)?$`),
        'Hooks, or members of their results, that never change',
      ),
      subscriptions: list(
        record({ acquire: text(undefined, FUNCTION_NAME), release: text(undefined, FUNCTION_NAME) }, ['acquire']),
        'Functions that must be undone',
      ),
      versions: record({ react: version, 'react-native': version, 'expo-notifications': version }),
      minConfidence: { enum: ['high', 'medium', 'low'], description: 'The least confidence that is reported' },
      reactCompiler: { enum: [true, false, 'annotation'] },
    }),
    definitions: { rules: record(Object.fromEntries(entries)) },
  };
}
