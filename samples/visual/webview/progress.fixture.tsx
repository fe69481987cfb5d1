import { defineFixture, defineFixtureVariants } from 'extest-ui/fixtures';
import type { ReactNode } from 'react';
import { createRoot } from 'react-dom/client';
import { Progress } from './progress';

/** A project's own wrapper, which is also the place for its providers and services. */
const reactFixture = (content: ReactNode) =>
  defineFixture({
    background: 'sideBar',
    width: 180,
    render(container) {
      const root = createRoot(container);
      root.render(content);
      return { dispose: () => root.unmount() };
    },
  });

export default defineFixtureVariants(
  { path: 'Progress', labels: ['side bar', 'react'] },
  {
    Begun: reactFixture(<Progress done={1} total={4} />),
    Finished: reactFixture(<Progress done={4} total={4} />),
  },
);
