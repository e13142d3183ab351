import{createRequire as __cr}from"node:module";const require=__cr(import.meta.url);
import{a as r,b as i}from"./chunk-EO4V6CHG.js";var o=i((p,e)=>{e.exports=r("node:util")});export{o as a};
