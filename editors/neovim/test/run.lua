-- Runs the tests in a headless Neovim, and exits with 1 if any fails. scripts/test-editors starts it.
local here = vim.fn.fnamemodify(debug.getinfo(1, 'S').source:sub(2), ':p:h')
vim.opt.runtimepath:prepend(vim.fn.fnamemodify(here, ':h'))
package.path = here .. '/?.lua;' .. package.path

-- Neovim removes its temporary folder when it exits.
local root = vim.fn.tempname()
vim.fn.mkdir(root)
vim.env.XDG_CACHE_HOME = root .. '/cache'

---@class Context
---@field whyrel string The program under test.
---@field folder string A fresh copy of test/programs.
---@field repository string

local passed, failed = 0, 0
for _, suite in ipairs({ 'settings', 'server' }) do
  ---@param name string
  ---@param body fun(context: Context)
  require(suite .. '_tests')(function(name, body)
    local folder = ('%s/my prögrams %d'):format(root, passed + failed)
    local ok, problem = xpcall(function()
      vim.fn.system({ 'cp', '-r', here .. '/programs', folder })
      body({ whyrel = assert(vim.env.WHYREL), folder = folder, repository = vim.fn.fnamemodify(here, ':h:h:h') })
    end, debug.traceback)
    -- What Neovim has put off may be about these buffers.
    local settled = false
    vim.schedule(function() settled = true end)
    require('editor').await('pending events', function() return settled end)
    vim.cmd('silent %bwipeout!')
    io.stdout:write(ok and 'ok ' or 'FAILED ', suite, ': ', name, '\n', ok and '' or problem .. '\n')
    io.stdout:flush()
    if ok then passed = passed + 1 else failed = failed + 1 end
  end)
end
io.stdout:write(('neovim: %d passed, %d failed\n'):format(passed, failed))
vim.cmd(failed == 0 and 'qall!' or 'cquit')
