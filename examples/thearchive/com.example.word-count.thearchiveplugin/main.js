const words = input.text.all.split(/\s+/).filter(Boolean);
output.display.content = `${words.length} words`;
