import { card } from './card';

export default { title: 'Card', parameters: { screenshot: { mask: ['time'] } } };

export const Open = () => card({ title: 'Water the plants' });
export const Narrow200 = () => card({ title: 'A title that is too long for one line' });
