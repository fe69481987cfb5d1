export * from '@extest-ui/page-objects';
export { VSBrowser } from '@extest-ui/session';
