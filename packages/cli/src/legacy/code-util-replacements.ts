const driverVersion = 'Use "await new ExTester().downloadChromeDriver()", which resolves to the version of the driver.';

/** The replacement for each `CodeUtil` method that throws. Both the errors and `extest migrate` quote these texts. */
export const replacements = {
  installExtension: 'Use "await new ExTester().installVsix({ vsixFile })", or its installFromMarketplace(id).',
  installDependencies: 'Leave it out: "await new ExTester().installVsix()" installs what the extension depends on.',
  uninstallExtension: 'Pass { cleanup: true } to runTests(), which then uninstalls the extension at its end.',
  getCodeFolder: 'VS Code is kept in a shared cache. "await installVSCode()" gives the path of its executable.',
  checkOfflineRequirements: 'Use "await new ExTester().setupRequirements({}, true)", which says what is missing.',
  getChromiumVersion: driverVersion,
  getChromiumVersionOffline: driverVersion,
};

export type UnsupportedMethod = keyof typeof replacements;
