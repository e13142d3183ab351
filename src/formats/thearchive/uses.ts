import { type AnyNode, type Pattern, parse } from "acorn";
import { fullAncestor } from "acorn-walk";
import { analyze } from "eslint-scope";

/** A path from a global that the script does not declare itself, such as `output.insert.text`. */
export interface Use {
  path: string[];
  offset: number;
  written: boolean;
}

function keyOf({ computed }: { computed: boolean }, key: AnyNode): string | undefined {
  if (key.type === "Identifier" && !computed) return key.name;
  return key.type === "Literal" && typeof key.value === "string" ? key.value : undefined;
}

/** `const { notes: { all } } = input` uses `input.notes.all`. */
function unpacked(pattern: Pattern, path: string[]): string[][] {
  if (pattern.type === "AssignmentPattern") return unpacked(pattern.left, path);
  if (pattern.type !== "ObjectPattern") return [path];
  return pattern.properties.flatMap((property) => {
    const key = property.type === "Property" ? keyOf(property, property.key) : undefined;
    return key !== undefined && property.type === "Property"
      ? unpacked(property.value, [...path, key])
      : [path];
  });
}

function usesAt(name: string, offset: number, ancestors: AnyNode[]): Use[] {
  const path = [name];
  let node = ancestors.at(-1);
  for (let depth = ancestors.length - 2; ; depth--) {
    const parent = ancestors[depth];
    const key =
      parent?.type === "MemberExpression" && parent.object === node
        ? keyOf(parent, parent.property)
        : undefined;
    if (key !== undefined) path.push(key);
    else if (parent?.type === "VariableDeclarator" && parent.init === node) {
      return unpacked(parent.id, path).map((each) => ({ path: each, offset, written: false }));
    } else if (parent?.type === "UnaryExpression" && parent.operator === "typeof" && path.length === 1)
      return [];
    else if (parent?.type !== "ChainExpression") {
      return [{ path, offset, written: parent?.type === "AssignmentExpression" && parent.left === node }];
    }
    node = parent;
  }
}

/** Parses a classic script, and never runs it. Throws acorn's SyntaxError. */
export function usesIn(source: string): Use[] {
  const program = parse(source, { ecmaVersion: "latest", sourceType: "script", ranges: true });
  const scope = analyze(program as Parameters<typeof analyze>[0], {
    ecmaVersion: 2025,
    fallback: "iteration",
  }).globalScope;
  const free = new Set<unknown>(
    scope?.through.flatMap(({ identifier }) => (scope.set.has(identifier.name) ? [] : identifier)),
  );
  const uses: Use[] = [];
  fullAncestor(program, (node, _, ancestors) => {
    if (node.type === "Identifier" && free.delete(node))
      uses.push(...usesAt(node.name, node.start, ancestors));
  });
  return uses.sort((a, b) => a.offset - b.offset);
}
