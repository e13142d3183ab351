exports.plugin = {
  async init() {},
  async query(_context, { Search }) {
    return [{ Title: Search.toUpperCase(), Icon: { ImageType: "relative", ImageData: "icon.svg" } }];
  },
};
