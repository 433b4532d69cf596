local t = require('helpers')

t.test('a conflict clears when precedence is typed, and returns on undo', function()
  t.open_sums()
  t.await_status('bison · LALR(1) · 11 states · 1 conflict')
  t.press("4Go%left '+'<Esc>")
  t.await_conflicts({})
  t.await_status('no conflicts')
  vim.cmd('silent undo')
  t.await_conflicts({ 11 })
end)

t.test('K shows FIRST and FOLLOW', function()
  t.open_sums()
  t.press('7G0feK')
  local hover = t.eventually(function()
    return t.text(vim.api.nvim_win_get_buf(vim.b.lsp_floating_preview))
  end)
  t.contains(hover, 'FIRST')
  t.contains(hover, 'FOLLOW')
end)

t.test('CTRL-] jumps to the rule', function()
  t.open_sums()
  t.press('7G0fe')
  t.eventually(function()
    pcall(vim.cmd.normal, vim.keycode('<C-]>')) -- Neovim gives the server one second.
    t.equal(vim.fn.line('.'), 10)
  end)
end)

t.test('a quick fix removes the conflict', function()
  t.open_sums()
  local function choose_left(actions, _, on_choice)
    on_choice(vim.iter(actions):find(function(choice)
      return choice.action.title:find('left')
    end))
  end
  t.with(vim.ui, 'select', choose_left, function()
    t.press('gra')
    t.await_conflicts({})
  end)
  t.contains(t.text(), "%left '+'")
end)

for _, case in ipairs({
  { file = 'sums.y', copy = 'sums.ypp', filetype = 'yacc', dialect = 'bison', line = 11 },
  { file = 'sums.y', copy = 'sums.y++', filetype = 'yacc', dialect = 'bison', line = 11 },
  { file = 'goyacc.y', filetype = 'yacc', dialect = 'goyacc', line = 9 },
  { file = 'lemon.y', filetype = 'yacc', dialect = 'lemon', line = 4 },
  { file = 'menhir.mly', filetype = 'ocaml', dialect = 'menhir', line = 8 },
  { file = 'happy.ly', filetype = 'happy', dialect = 'happy', line = 11 },
  { file = 'racc.y', filetype = 'racc', dialect = 'racc', line = 3 },
  { file = 'racc.y', copy = 'sums.racc', filetype = 'racc', dialect = 'racc', line = 3 },
  { file = 'jison.jison', filetype = 'jison', dialect = 'jison', line = 2 },
  { file = 'cup.cup', filetype = 'cup', dialect = 'cup', line = 4 },
  { file = 'yecc.yrl', filetype = 'yecc', dialect = 'yecc', line = 5 },
  { file = 'lalrpop.lalrpop', filetype = 'lalrpop', dialect = 'lalrpop', line = 4 },
  { file = 'rules.py', filetype = 'python', dialect = 'ply', line = 7 },
  { file = 'decorators.py', filetype = 'python', dialect = 'ply', line = 7 },
  { file = 'textbook.bnf', filetype = 'bnf', dialect = 'textbook', line = 2 },
}) do
  t.test(('%s is served as %s'):format(case.copy or case.file, case.dialect), function()
    t.edit(case.file, case.copy)
    t.equal(vim.bo.filetype, case.filetype)
    t.await_status(case.dialect)
    t.await_conflicts({ case.line })
    t.equal(#vim.lsp.get_clients(), 1)
  end)
end

t.test('Python is served once it has a rule', function()
  t.edit('plain.py')
  vim.api.nvim_buf_set_lines(0, -1, -1, false, { 'def p_sum(p):', "    'sum : NUMBER'" })
  vim.cmd('silent write')
  t.await_status('ply')
end)

t.test('LilyPond scores, OCaml modules and other Python are left alone', function()
  t.edit('plain.py', 'statistics.py')
  t.edit('score.ly')
  t.equal(vim.bo.filetype, 'lilypond')
  t.edit('menhir.mly', 'module.ml')
  t.open_sums() -- By the time that this is attached, the others would be.
  t.equal(vim.tbl_keys(vim.lsp.get_clients()[1].attached_buffers), { vim.api.nvim_get_current_buf() })
end)
