// Crawls a site with spider-rs, and writes each URL that it found as a line.
// Usage: node spider_crawl.mjs MODULES-FOLDER URL OUTPUT
/* eslint-env node */
// @ts-ignore: Node's types are not installed.
import {writeFileSync} from "fs";
// @ts-ignore
import {createRequire} from "module";
// @ts-ignore
import {argv} from "process";

/** @type {string[]} */
const [modules, url, output] = argv.slice(2);
const {Website} = createRequire(`${modules}/`)("@spider-rs/spider-rs");

const website = new Website(url).build();
website.crawl().then(() => writeFileSync(output, website.getLinks().join("\n")));
