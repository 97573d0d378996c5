-- The file types and the highlighting, with no server.
local editor = require('editor')
local equal = editor.equal

--- Opens a file with a program that does not exist.
---@param file string
---@return string[] messages
local function open(file)
  local messages, notify = {}, vim.notify
  vim.notify = function(message) table.insert(messages, message) end
  require('whyrel').setup({ path = file .. '.missing' })
  vim.cmd('silent edit ' .. vim.fn.fnameescape(file))
  vim.notify = notify
  return messages
end

---@param text string
---@return string
local function group_at(text)
  local line, column = editor.find(text)
  return vim.fn.synIDattr(vim.fn.synIDtrans(vim.fn.synID(line + 1, column + 1, true)), 'name')
end

---@param test fun(name: string, body: fun(context: Context))
return function(test)
  test('a missing program gets a message', function(context)
    local messages = open(context.folder .. '/main/main.rl')
    equal(vim.bo.filetype, 'whyrel')
    equal(#messages, 1)
    editor.contains(messages[1], 'main.rl.missing. Install whyrel')
  end)

  test('a plugin for Why3 keeps .mlw', function(context)
    open(context.folder .. '/new.mlw')
    equal(vim.bo.filetype, 'whyrel-theory')
    vim.cmd('autocmd BufRead *.mlw ++once setfiletype why3')
    open(context.folder .. '/main/sums.mlw')
    equal(vim.bo.filetype, 'why3')
  end)

  for file, lexer in pairs({ ['new.rl'] = 'RlLexer.g4', ['new.mlw'] = 'TheoryLexer.g4' }) do
    test('each keyword of ' .. lexer .. ' is highlighted', function(context)
      open(context.folder .. '/' .. file)
      local count = 0
      for _, rule in ipairs(vim.fn.readfile(context.repository .. '/grammar/' .. lexer)) do
        for word in (rule:match("^[%u%d_]+ : ('.*)") or ''):gmatch("'(%a%w+)'") do
          vim.api.nvim_buf_set_lines(0, 0, -1, true, { word, word .. "'" })
          assert(group_at(word) ~= '', word)
          equal(group_at(word .. "'"), '')
          count = count + 1
        end
      end
      assert(count > 0)
    end)
  end

  test('comments nest', function(context)
    open(context.folder .. '/new.rl')
    vim.api.nvim_buf_set_lines(0, 0, -1, true, { '/* /* */ while', '// */ done // /* end', 'skip' })
    equal(vim.tbl_map(group_at, { 'while', 'done', 'end', 'skip' }), { 'Comment', 'Statement', 'Comment', 'Statement' })
    open(context.folder .. '/new.mlw')
    vim.api.nvim_buf_set_lines(0, 0, -1, true, { '(* (* *) (*) match', '*) (*) end' })
    equal(vim.tbl_map(group_at, { 'match', 'end' }), { 'Comment', 'Statement' })
  end)
end
