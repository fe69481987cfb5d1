export function Progress({ done, total }: { done: number; total: number }) {
  return (
    <div>
      {done} of {total} tasks
      <div style={{ marginTop: 4, background: 'var(--vscode-input-background)' }}>
        <div
          style={{ width: `${(100 * done) / total}%`, height: 6, background: 'var(--vscode-progressBar-background)' }}
        />
      </div>
    </div>
  );
}
