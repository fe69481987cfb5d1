import './card.css';

export interface Task {
  title: string;
  isDone?: boolean;
}

export function card({ title, isDone = false }: Task, onDone: () => void = () => undefined): HTMLElement {
  const element = Object.assign(document.createElement('div'), { className: 'card' });
  element.append(
    Object.assign(document.createElement('h3'), { textContent: title }),
    Object.assign(document.createElement('time'), { textContent: new Date().toISOString().slice(11, 23) }),
    Object.assign(document.createElement('button'), {
      textContent: isDone ? 'Done' : 'Finish',
      disabled: isDone,
      onclick: onDone,
    }),
  );
  return element;
}
