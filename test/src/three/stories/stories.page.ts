import { objects } from './objects.page.js';
import { play as playStory } from './story.page.js';
import { userCode } from './userCode.page.js';
import { views } from './views.page.js';

export { use } from './story.page.js';
export const stories = { ...userCode, ...objects, ...views };
export const play = (name: string) => playStory(stories[name]);
