import { expect, it } from 'vitest';
import { workspace } from './support/workspace.ts';

const WATCHER = (name) => `useEffect(() => bus.subscribe(() => send(${name})), []);`;

it.each([
  [
    'a row of a FlatList',
    `import { FlatList } from 'react-native';
    function Row({ item }) { ${WATCHER('item.title')} return <i />; }
    export function List() {
      const [rows, setRows] = useState([]);
      return <FlatList data={rows} onRefresh={() => setRows(load())} renderItem={({ item }) => <Row item={item} />} />;
    }`,
    '`setRows`',
  ],
  [
    "a route parameter beside the page's own link",
    `import { Link, useParams } from 'react-router-dom';
    export function Page() {
      const { page } = useParams(); ${WATCHER('page')}
      return <Link to={\`/pages/\${Number(page) + 1}\`} />;
    }`,
    '`Link`',
  ],
  [
    'the data of a generated query hook',
    `import { useGetCartQuery } from './api';
    export function Cart() { const { data } = useGetCartQuery(); ${WATCHER('data')} return <i />; }`,
    '`useGetCartQuery`',
  ],
  [
    'a nanostores value',
    `import { useStore } from '@nanostores/react';
    export function Cart() { const cart = useStore(basket); ${WATCHER('cart')} return <i />; }`,
    '`useStore`',
  ],
])('%s is a trigger', async (_, code, trigger) => {
  const project = workspace({
    'package.json': { name: 'app', private: true },
    'api.ts': `import { createApi } from '@reduxjs/toolkit/query/react';\nexport const { useGetCartQuery } = createApi({});`,
    'a.tsx': `import { useEffect, useState } from 'react';\n${code}`,
  });
  const [{ messages }] = await project.json('a.tsx');
  expect(messages).toMatchObject([
    { ruleId: 'hook-pitfalls/no-stale-closure', message: expect.stringContaining(trigger) },
  ]);
});
