#!/usr/bin/env node
import{createRequire as __cr}from"node:module";const require=__cr(import.meta.url);
import{a as r,b as T,c as x,d as g,e as E,f as j,g as R,j as A}from"./chunks/chunk-LRKAM2H7.js";import{a as G}from"./chunks/chunk-DNUFP7MZ.js";import{I,J as b,a as f,c as $,j as O,n as N}from"./chunks/chunk-QXEZYY7J.js";import{c as F}from"./chunks/chunk-EO4V6CHG.js";var S=F(G(),1);var P=Object.keys(r),V=t=>Object.hasOwn(r,t),k=(t,s)=>new f($("invalid",{},t,s));function y(t){let s=Object.fromEntries(P.map(e=>[e,{type:r[e].kind==="switch"?"boolean":"string"}])),n=new Map,o=(e,c)=>n.set(e,r[e].kind==="list"&&n.has(e)?`${n.get(e)}
${c}`:c),l;for(let e of(0,S.parseArgs)({args:t,options:s,strict:!1,tokens:!0}).tokens){let c=l;if(l=void 0,e.kind==="positional"&&(c&&/^(true|false|auto)$/.test(e.value)?o(c,e.value):o(n.has("command")?"path":"command",e.value)),e.kind!=="option"||e.name==="json")continue;let i=e.name.replace(/^no-/,"");if(!V(i)){let v=N(i,[...P,"json","help"]);throw k(`There is no flag ${O(e.rawName)}.`,v?`Did you mean --${v}?`:"See plugpack --help.")}if(i!==e.name){if(!r[i].shape.includes("false"))throw k(`--${i} is not a switch.`,`Use --${i} <${r[i].shape}>.`);o(i,"false")}else if(r[i].kind==="switch")o(i,e.value??"true"),e.value===void 0&&(l=i);else{if(e.value===void 0||!e.inlineValue&&e.value.startsWith("--"))throw k(`--${i} needs a value.`,`Use --${i} <${r[i].shape}>.`);o(i,e.value)}}return n}var _=100,m=32,K=`plugpack packages, validates and releases plugins for IDA Pro, Wox and The Archive.

Usage:
  plugpack pack [path...] [flags]    Build and validate packages; --upload attaches them
  plugpack check [path...] [flags]   Validate folders, scripts or archives, and write nothing
  plugpack publish [flags]           Publish the draft release that earlier runs filled

Examples:
  plugpack pack                      The plugin in this folder
  plugpack pack --artifacts build    A native IDA plugin, with the binaries below build/
  plugpack check demo-1.2.0.zip

Flags (--no-x turns a switch off):`;function h(t,s){let n=s.replaceAll("`","").match(new RegExp(`\\S.{0,${_-m-1}}(?=\\s|$)`,"g"))??[],o=`
${" ".repeat(m)}`;return(t.length<m-3?`  ${t}`.padEnd(m):`  ${t}${o}`)+n.join(o)}function U(){let t=Object.entries(r).filter(([s])=>s!=="command"&&s!=="path").map(([s,n])=>{let o=n.default&&n.kind!=="switch"?` Default: ${n.default}.`:"",l=n.kind==="list"?" Repeatable.":o;return h(n.kind==="switch"?`--${s}`:`--${s} <${n.shape}>`,n.help+l)});return[K,...t,h("--json","Print the assets and findings as JSON, and nothing else, on standard output."),h("-h, --help","Print this."),h("--version","On its own, print plugpack's version."),`
Exit codes: 0 passed, 1 findings or failure, 2 wrong usage.
`].join(`
`)}var{env:d,stdout:u,stderr:C}=process,[a,w]=[process.argv.slice(2),process.cwd()],p=d.GITHUB_TOKEN||d.GH_TOKEN;function D(t,s){if(a.includes("--json")){let n={assets:R(t,w),diagnostics:t.diagnostics};u.write(`${x(E(n,2),p)}
`)}else{let n=!!s.isTTY&&!d.NO_COLOR&&d.TERM!=="dumb";s.write(A(t,{cwd:w,colour:n,inert:g(p)}))}}u.on("error",()=>{});if(a.length===1&&["--version","-v","-V"].includes(a[0]??""))u.write(`1.0.0
`);else if(a[0]==="help"||a.includes("--help")||a.includes("-h"))u.write(U());else try{let t=y(a);p=t.get("token")||p;let s=T(o=>o==="token"?p:t.get(o)),n=await b(s,{cwd:w,env:d,frontEnd:"cli",log:j(C,g(p))});D(n,u),process.exitCode=n.passed?0:1}catch(t){if(!(t instanceof f))throw t;D(I("pack",t.diagnostics),C),process.exitCode=2}
