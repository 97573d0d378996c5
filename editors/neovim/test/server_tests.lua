-- `whyrel lsp` from end to end, through the shipped settings. The programs have a character of two UTF-16 units before
-- the places that are checked.
local editor = require('editor')
local equal, contains = editor.equal, editor.contains

---@param file string
local function open(file) vim.cmd('silent edit ' .. vim.fn.fnameescape(file)) end

--- Checks the buffer's text apart from the server, whose last verdict might be about an older text.
---@param context Context
local function verify_saved(context)
  vim.cmd('silent write')
  local report = vim.fn.system({ context.whyrel, 'verify', vim.fn.expand('%:p') })
  assert(vim.v.shell_error == 0, report)
end

---@param symbols { name: string, children: table[]? }[]
---@return table
local function outline(symbols)
  local names = {}
  for _, symbol in ipairs(symbols) do names[symbol.name] = outline(symbol.children or {}) end
  return names
end

---@param run fun(name: string, body: fun(context: Context))
return function(run)
  --- Each test has a server of its own, which must shut down with status 0.
  ---@param name string
  ---@param file string
  ---@param body fun(context: Context)
  ---@param flags string[]?
  local function test(name, file, body, flags)
    run(name, function(context)
      local client, exit ---@type table?, integer[]?
      require('whyrel').setup({
        path = context.whyrel,
        flags = flags,
        on_attach = function(attached) client, exit = attached, nil end,
        on_exit = function(status, signal) exit = { status, signal } end,
      })
      open(context.folder .. '/' .. file)
      editor.await('the server to start', function() return client or exit end)
      assert(client, 'the server exited at once')
      local ok, problem = xpcall(body, debug.traceback, context)
      vim.lsp.stop_client(client.id)
      editor.await('the server to exit', function() return exit end)
      if not ok then error(problem, 0) end
      equal(exit, { 0, 0 })
    end)
  end

  local methods = { 'twice', 'add' }

  test('every method becomes verified, in each file of a program', 'main/main.rl', function(context)
    editor.await_verified(methods)
    open(context.folder .. '/main/client.rl')
    editor.await_verified({ 'four' })
  end)

  test('a syntax error in the unsaved buffer comes and goes', 'main/main.rl', function()
    editor.await_verified(methods)
    editor.replace('n + n', 'n + ? n')
    local found = editor.await_error('syntax')
    equal({ found.lnum, found.col }, { editor.find('? n') })
    equal({ editor.underlined(found), found.source }, { '?', 'whyrel' })
    editor.await('the old statuses to go', function()
      return not vim.startswith(editor.statuses().twice or '', 'verified')
    end)
    vim.cmd('silent undo')
    editor.await_verified(methods)
  end)

  test('a false claim is underlined, with a counterexample, until it is undone', 'main/main.rl', function()
    editor.await_verified(methods)
    editor.replace('result >= 0', 'result <> 14')
    local found = editor.await_error('Counting.twice/postcondition/1', 'counterexample')
    equal({ found.lnum, found.col }, { editor.find('result <> 14') })
    equal(editor.underlined(found), 'result <> 14')
    assert(found.message:find('%f[%w]n[ =]+7%f[%D]'), found.message)
    editor.await_status('twice', 'not verified')
    editor.await_status('add', 'verified')
    vim.cmd('silent undo')
    editor.await_verified(methods)
  end)

  test('an unsaved theory counts', 'main/main.rl', function(context)
    editor.await_verified(methods)
    open(context.folder .. '/main/sums.mlw')
    editor.replace('n + n', 'n + n + 1')
    open(context.folder .. '/main/main.rl')
    equal(editor.underlined(editor.await_error('Counting.twice/postcondition/2')), 'result = double(n)')
  end)

  test('a program is rejected without its flag, which a comment can give', 'choice/choice.rl', function()
    editor.await_error('type', '--all-exists')
    editor.replace('// This needs --all-exists.', '/* flags: --all-exists */')
    editor.await_verified({ 'roll' })
  end)

  test('the settings give flags', 'choice/choice.rl', function()
    editor.await_verified({ 'roll' })
  end, { '--all-exists' })

  test('a server that has stopped leaves no status, and :edit starts another', 'main/main.rl', function()
    editor.await_verified(methods)
    vim.lsp.stop_client(vim.lsp.get_active_clients())
    editor.await('the statuses to go', function() return next(editor.statuses()) == nil end)
    vim.cmd('silent edit')
    editor.await_verified(methods)
  end)

  test('hover shows a type, and a spec', 'main/main.rl', function()
    editor.await_verified(methods)
    editor.go_to('c.total + ')
    contains(editor.ask('textDocument/hover').contents.value, 'c: Counter')
    editor.go_to('twice(k)')
    contains(editor.ask('textDocument/hover').contents.value, 'requires { n >= 0 }')
  end)

  test('go to definition leads into a theory', 'main/main.rl', function(context)
    editor.await_verified(methods)
    editor.go_to('double(n)')
    vim.lsp.buf.definition()
    editor.await('the jump', function() return vim.api.nvim_buf_get_name(0) == context.folder .. '/main/sums.mlw' end)
    local line, column = editor.find('double')
    equal(vim.api.nvim_win_get_cursor(0), { line + 1, column })
  end)

  test('references cover files that are not open', 'main/main.rl', function()
    editor.await_verified(methods)
    editor.go_to('twice(k)')
    local found = editor.ask('textDocument/references', { context = { includeDeclaration = true } })
    local places = vim.fn.sort(vim.tbl_map(editor.describe, found))
    equal(places, { 'client.rl:6:twice', 'main.rl:16:twice', 'main.rl:7:twice' })
  end)

  test('the outline nests members in units, and fields in classes', 'main/main.rl', function()
    editor.await_verified(methods)
    local expected = { Counting = { double = {}, Counter = { total = {} }, twice = {}, add = {} } }
    equal(outline(editor.ask('textDocument/documentSymbol')), expected)
  end)

  test('completion offers the fields after a dot, in text that does not parse', 'main/main.rl', function()
    editor.await_verified(methods)
    editor.replace('twice(k)', 'c.;')
    editor.go_to(';')
    local offered = editor.ask('textDocument/completion')
    equal(vim.tbl_map(function(item) return item.label end, offered.items or offered), { 'total' })
  end)

  test('an action puts in the inferred proof', 'auto/auto.rl', function(context)
    editor.await_verified({ 'count' })
    editor.go_to('auto')
    editor.apply_action('Put in the inferred proof of')
    local text = table.concat(editor.lines(), '\n')
    contains(text, '/* 𝔸 é */')
    contains(text, 'While')
    assert(not text:find('auto'), text)
    verify_saved(context)
    editor.await_verified({ 'count' })
  end)

  test('an action adds a missing effect', 'effect/effect.rl', function(context)
    local found = editor.await_error('Cells.clear/write-effect/1')
    equal(editor.underlined(found), 'c.value := 0')
    equal(editor.describe(found.user_data.lsp.relatedInformation[1].location), 'effect.rl:4:clear')
    editor.await_status('clear', 'not verified')
    editor.go_to('c.value := 0')
    editor.apply_action('Add ')
    editor.await_verified({ 'clear' })
    verify_saved(context)
  end)
end
