export const standaloneBuild = process.env.STANDALONE_BUILD!;
export const onStandalone = ['--host=standalone', `--code_path=${standaloneBuild}`];
