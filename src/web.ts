export * from '@extest-ui/cli/out/web';
