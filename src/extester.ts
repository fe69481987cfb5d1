export * from '@extest-ui/cli';
