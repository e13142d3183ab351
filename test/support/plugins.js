// The smallest plugins that give no finding, for tests to change one thing in.

import { binary, json } from "./workspace.js";

export const idaManifest = (fields = {}, top = {}) => ({
  IDAMetadataDescriptorVersion: 1,
  plugin: {
    name: "demo",
    version: "1.2.0",
    entryPoint: "demo.py",
    description: "A demo.",
    license: "MIT",
    logoPath: "logo.png",
    categories: ["other"],
    keywords: ["demo"],
    urls: { repository: "https://github.com/octo/demo" },
    authors: [{ name: "The plugpack developers", email: "" }],
    ...fields,
  },
  ...top,
});

export const PYTHON_ENTRY = "def PLUGIN_ENTRY():\n    pass\n";

export const pythonPlugin = (fields, top) => ({
  "ida-plugin.json": idaManifest(fields, top),
  "demo.py": PYTHON_ENTRY,
  "logo.png": "logo",
  "README.md": "# Demo\n",
});

export const nativePlugin = (fields) => ({
  "ida-plugin.json": idaManifest({ entryPoint: "demo", ...fields }),
  "logo.png": "logo",
  "README.md": "# Demo\n",
});

export const builds = {
  linux: binary("plugin-linux-x86_64.so"),
  linuxArm: binary("plugin-linux-aarch64.so"),
  otherLinux: binary("plugin-linux-other.so"),
  windows: binary("plugin-windows-x86_64.dll"),
  windowsArm: binary("plugin-windows-aarch64.dll"),
  intel: binary("plugin-macos-x86_64.dylib"),
  arm: binary("plugin-macos-aarch64.dylib"),
  universal: binary("plugin-macos-universal.dylib"),
};

export const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([path, data]) => [`${folder}/${path}`, data]));

export const pluginIn = (entries, root = "") => JSON.parse(entries[`${root}ida-plugin.json`]).plugin;

export const woxManifest = (fields = {}) => ({
  Id: "0f6c1f0e-demo",
  Name: "Demo",
  Description: "A demo.",
  Author: "The plugpack developers",
  Version: "1.2.0",
  MinWoxVersion: "2.0.0",
  Runtime: "nodejs",
  Entry: "index.js",
  Icon: "emoji:🧩",
  TriggerKeywords: ["demo"],
  SupportedOS: ["Windows", "Linux", "Darwin"],
  ...fields,
});

export const woxPlugin = (fields) => ({
  "plugin.json": woxManifest(fields),
  "index.js": "exports.plugin = {};\n",
});

export const woxScript = (fields, marker = "#") =>
  `#!/usr/bin/env x\n${json(woxManifest({ Runtime: undefined, Entry: undefined, ...fields })).replace(/^(?=.)/gm, `${marker} `)}plugin = 1\n`;

export const bundleManifest = (fields = {}) => ({
  identifier: "com.example.demo",
  title: "Demo",
  description: "",
  version: "1.2.0",
  releaseDate: "2026-01-31",
  appVersion: "1.8.0",
  authors: [{ name: "" }],
  dependencies: [],
  input: { text: ["all"] },
  output: { insertText: true },
  ...fields,
});

export const bundle = (fields, main = "output.insert.text = input.text.all;\n") => ({
  "manifest.json": bundleManifest(fields),
  "main.js": main,
});
