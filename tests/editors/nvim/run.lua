--- Runs the tests whose names contain the first argument, each in a buffer and window of its own.
package.path = 'tests/editors/nvim/?.lua;' .. package.path
local t = require('helpers')

vim.opt.runtimepath:prepend(t.plugin)
vim.cmd.runtime('plugin/grammar-lsp.lua')
vim.lsp.config('grammar_lsp', { cmd = { vim.env.GRAMMAR_LSP } })
vim.o.report = 1000
vim.opt.shortmess:append('F')

for _, file in ipairs({ 'editing', 'commands', 'lexer', 'installing' }) do
  require(file)
end

local ran, failed = 0, 0
for _, test in ipairs(t.tests) do
  if test.name:find(arg[1] or '', 1, true) then
    local ok, problem = xpcall(test.body, debug.traceback)
    io.write(ok and 'ok   ' or 'FAIL ', test.name, '\n')
    if not ok then
      io.write(problem, '\nmessages: ', vim.inspect(t.messages), '\n')
      failed = failed + 1
    end
    ran = ran + 1
    t.reset()
  end
end
io.write(('Neovim: %d tests, %d failed\n'):format(ran, failed))
vim.cmd.cquit({ count = (failed > 0 or ran == 0) and 1 or 0, bang = true })
