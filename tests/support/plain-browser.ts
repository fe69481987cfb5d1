import { contextOf } from '@extest-ui/cli/out/options/context';
import { provideBrowser } from '@extest-ui/setup';
import { Driver, Options, ServiceBuilder } from 'selenium-webdriver/chrome';

export function browserAndDriver() {
  return provideBrowser(contextOf(process.env, true), { withDeps: false });
}

/** A browser with no editor in it, which reaches no host but the one that is named. */
export async function openPlainBrowser(host = '') {
  const { browser, driver } = await browserAndDriver();
  const options = new Options();
  options.setChromeBinaryPath(browser.path);
  options.addArguments(
    '--headless=new',
    '--window-size=1280,1000',
    `--host-resolver-rules=MAP * ~NOTFOUND${host && `, EXCLUDE ${host}`}`,
  );
  if (process.getuid?.() === 0) options.addArguments('--no-sandbox');
  return Driver.createSession(options, new ServiceBuilder(driver.path).build());
}
