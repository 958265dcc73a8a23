import { readFileSync } from 'node:fs';
import { slug } from 'github-slugger';

/** The manual's order is that of its contents page: each heading is a group, and each link that starts an item a page. */
function sidebar() {
  const contents = readFileSync(new URL('../../docs/index.md', import.meta.url), 'utf8');
  const groups = contents.split(/^## /m).slice(1);
  return groups.map((group) => {
    const text = group.slice(0, group.indexOf('\n'));
    const items = [...group.matchAll(/^- \[(.+?)\]\((.+?)\.md\)/gm)].map(([, text, page]) => ({
      text,
      link: `/docs/${page}`,
    }));
    if (text === 'Reference') items.unshift({ text: 'Classes and types', link: '/api/' });
    return { text, items, collapsed: false };
  });
}

export default {
  title: 'cullkit',
  description: 'Culling and screen bounds for WebGL2, WebGPU and three.js, and checks of shaders on phones.',
  base: process.env.CULLKIT_SITE_BASE ?? '/',
  srcDir: 'pages',
  outDir: 'dist',
  head: [['link', { rel: 'icon', href: 'data:,' }]],
  // As on GitHub, so that one link to a heading works in both places.
  markdown: { anchor: { slugify: (title) => slug(title) } },
  themeConfig: {
    search: { provider: 'local' },
    outline: [2, 3],
    nav: [
      { text: 'Manual', link: '/docs/' },
      { text: 'Classes', link: '/api/' },
      { text: 'Examples', link: '/examples/index.html', target: '_self' },
    ],
    sidebar: sidebar(),
  },
};
