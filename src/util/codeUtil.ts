// Existing launch scripts import from this path.
export * from '@extest-ui/cli/out/legacy/run-options';
