import js from "@eslint/js";

export default [
  js.configs.recommended,
  {
    rules: {
      eqeqeq: "error",
      "prefer-const": "error",
      // tsc knows the globals of each platform, and checks names against them.
      "no-undef": "off",
      // Control characters are what the viewer decodes.
      "no-control-regex": "off",
    },
  },
];
