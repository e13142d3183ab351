#!/usr/bin/env node
import{createRequire as __cr}from"node:module";const require=__cr(import.meta.url);
import{a as r,b as I,c as b,d as T,e as x,f as g,g as E,h as j,i as R,l as A}from"./chunks/chunk-B4YUSA7S.js";import"./chunks/chunk-AVOTXHAT.js";import"./chunks/chunk-LW3AGMUL.js";import"./chunks/chunk-RUH6SWND.js";import"./chunks/chunk-BKT5MEZV.js";import"./chunks/chunk-LPEPACLH.js";import"./chunks/chunk-73XWE2JT.js";import{b as f,d as $,l as O,p as N}from"./chunks/chunk-NDEFQUOW.js";import"./chunks/chunk-EO4V6CHG.js";import{parseArgs as D}from"node:util";var P=Object.keys(r),F=t=>Object.hasOwn(r,t),k=(t,s)=>new f($("invalid",{},t,s));function S(t){let s=Object.fromEntries(P.map(e=>[e,{type:r[e].kind==="switch"?"boolean":"string"}])),n=new Map,o=(e,c)=>n.set(e,r[e].kind==="list"&&n.has(e)?`${n.get(e)}
${c}`:c),l;for(let e of D({args:t,options:s,strict:!1,tokens:!0}).tokens){let c=l;if(l=void 0,e.kind==="positional"&&(c&&/^(true|false|auto)$/.test(e.value)?o(c,e.value):o(n.has("command")?"path":"command",e.value)),e.kind!=="option"||e.name==="json")continue;let i=e.name.replace(/^no-/,"");if(!F(i)){let v=N(i,[...P,"json","help"]);throw k(`There is no flag ${O(e.rawName)}.`,v?`Did you mean --${v}?`:"See plugpack --help.")}if(i!==e.name){if(!r[i].shape.includes("false"))throw k(`--${i} is not a switch.`,`Use --${i} <${r[i].shape}>.`);o(i,"false")}else if(r[i].kind==="switch")o(i,e.value??"true"),e.value===void 0&&(l=i);else{if(e.value===void 0||!e.inlineValue&&e.value.startsWith("--"))throw k(`--${i} needs a value.`,`Use --${i} <${r[i].shape}>.`);o(i,e.value)}}return n}var G=100,m=32,V=`plugpack packages, validates and releases plugins for IDA Pro, Wox and The Archive.

Usage:
  plugpack pack [path...] [flags]    Build and validate packages; --upload attaches them
  plugpack check [path...] [flags]   Validate folders, scripts or archives, and write nothing
  plugpack publish [flags]           Publish the draft release that earlier runs filled

Examples:
  plugpack pack                      The plugin in this folder
  plugpack pack --artifacts build    A native IDA plugin, with the binaries below build/
  plugpack check demo-1.2.0.zip

Flags (--no-x turns a switch off):`;function h(t,s){let n=s.replaceAll("`","").match(new RegExp(`\\S.{0,${G-m-1}}(?=\\s|$)`,"g"))??[],o=`
${" ".repeat(m)}`;return(t.length<m-3?`  ${t}`.padEnd(m):`  ${t}${o}`)+n.join(o)}function y(){let t=Object.entries(r).filter(([s])=>s!=="command"&&s!=="path").map(([s,n])=>{let o=n.default&&n.kind!=="switch"?` Default: ${n.default}.`:"",l=n.kind==="list"?" Repeatable.":o;return h(n.kind==="switch"?`--${s}`:`--${s} <${n.shape}>`,n.help+l)});return[V,...t,h("--json","Print the assets and findings as JSON, and nothing else, on standard output."),h("-h, --help","Print this."),h("--version","On its own, print plugpack's version."),`
Exit codes: 0 passed, 1 findings or failure, 2 wrong usage.
`].join(`
`)}var{env:d,stdout:u,stderr:U}=process,[a,w]=[process.argv.slice(2),process.cwd()],p=d.GITHUB_TOKEN||d.GH_TOKEN;function C(t,s){if(a.includes("--json")){let n={assets:R(t,w),diagnostics:t.diagnostics};u.write(`${x(E(n,2),p)}
`)}else{let n=!!s.isTTY&&!d.NO_COLOR&&d.TERM!=="dumb";s.write(A(t,{cwd:w,colour:n,inert:g(p)}))}}u.on("error",()=>{});if(a.length===1&&["--version","-v","-V"].includes(a[0]??""))u.write(`1.0.0
`);else if(a[0]==="help"||a.includes("--help")||a.includes("-h"))u.write(y());else try{let t=S(a);p=t.get("token")||p;let s=I(o=>o==="token"?p:t.get(o)),n=await T(s,{cwd:w,env:d,frontEnd:"cli",log:j(U,g(p))});C(n,u),process.exitCode=n.passed?0:1}catch(t){if(!(t instanceof f))throw t;C(b("pack",t.diagnostics),U),process.exitCode=2}
